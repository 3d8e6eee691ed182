#pragma once

// Branch and price. A node either cuts k bars by a pattern, or caps that pattern at k - 1.
//
// Why that loses nothing: follow the first branch whenever it leads to an optimal plan, and otherwise the
// second. On that path each cap holds for every optimal way to cover what is left. So it also holds for a
// pattern that has lost the pieces that are no longer wanted, and for a cover by full patterns alone.

#include "engine/search/tree.hpp"
#include "jobs/cutstock/master.hpp"

namespace coppice::cutstock {

/// The best plan, and the best prices for the whole demand.
struct Known {
  Cutting cutting;
  double bars = infinity;
  Prices prices;
  double worth = 0;  ///< of the demand at those prices, in bars

  Known() = default;
  explicit Known(Cutting plan) : cutting(std::move(plan)), bars(static_cast<double>(bars_of(cutting))) {}
  Known(Prices valid, const Stock& stock)
      : prices(std::move(valid)), worth(quotient(prices.worth(stock.demands), prices.limit)) {}

  Gain merge(const Known& other);
  [[nodiscard]] Whole bound(const Stock& stock) const {
    return divide_up(prices.worth(stock.demands), prices.limit);
  }
  static auto fields(auto& self) { return std::tie(self.cutting, self.bars, self.prices, self.worth); }
};

struct Dive {
  static constexpr auto kind = "cutstock-dive/1";
  static constexpr Order order = Order::best_first;
  static constexpr std::uint64_t grain = 1;

  struct Node {
    Cutting taken;
    Cutting doubted;  ///< the node stands for the second branches of these lots, which were taken in a row
    std::vector<Lot> caps;
    Whole bound = 0;
    double level = 0;  ///< the bound before it was rounded up
    int detours = 0;   ///< second branches on the way here
    Pool pool;
    std::vector<double> centre;  ///< the best prices so far, in bars
    int fineness = Pricer::coarsest;
    int rounds = 0;  ///< of pricing at this node

    void take(const Lot& lot);
    /// For the engine: just below the bound, and lower with fewer detours.
    [[nodiscard]] double rank() const;
    static auto fields(auto& self) {
      return std::tie(self.taken, self.doubted, self.caps, self.bound, self.level, self.detours, self.pool,
                      self.centre, self.fineness, self.rounds);
    }
  };
  using Result = Nothing;
  using Shared = Known;

  class Worker {
   public:
    explicit Worker(const Dive& dive) : stock_(dive.stock) {}
    void explore(Node node, TreeContext<Dive>& context);

   private:
    const Stock& stock_;
    std::vector<double> table_;
  };

  /// `known` must have a plan and prices.
  static SearchStart start(const Stock& stock, const Known& known);
  [[nodiscard]] static double cutoff(const Known& known) { return known.bars - 0.5; }

  Stock stock;

  static auto fields(auto& self) { return std::tie(self.stock); }
};

}  // namespace coppice::cutstock
