#pragma once

#include <memory>

#include "jobs/schedule/tardiness/timeline.hpp"

namespace coppice::schedule {

/// The first search, of one task: a good order and, if asked for, subgradient steps on the prices of a
/// Timeline.
struct Opening {
  static constexpr auto kind = "tardiness-opening/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;

  Machine machine;
  std::uint64_t seed = 0;
  bool has_steps = true;

  struct Node {
    std::vector<double> prices;
    int passes = 0;
    double pace = 1;
    bool wants_arcs = false;

    static auto fields(auto& self) { return std::tie(self.prices, self.passes, self.pace, self.wants_arcs); }
  };

  struct Result : Heads {
    /// There is only one.
    void merge(const Result& other) {
      if (!other.prices.empty()) *this = other;
    }
  };
  using Shared = Best;

  class Worker {
   public:
    explicit Worker(const Opening& problem) : problem_(problem) {}
    void explore(const Node& node, TreeContext<Opening>& context);

   private:
    bool run_pass(Node& node, const Board& board);
    double ascend(Node& node, const Board& board);

    const Opening& problem_;
    std::unique_ptr<Timeline> timeline_;  ///< what it has pruned stays so from one slice to the next
  };

  [[nodiscard]] double cutoff(const Best& best) const { return best.cutoff(machine.resolution); }
  /// A new worker must prune its timeline again.
  [[nodiscard]] double setup_work() const {
    return has_steps && machine.size() > 0 ? 1000 * Timeline::first_size(machine) : 0;
  }
  static auto fields(auto& self) { return std::tie(self.machine, self.seed, self.has_steps); }
};

}  // namespace coppice::schedule
