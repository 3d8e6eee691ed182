#pragma once

#include <memory>

#include "jobs/location/branch.hpp"

namespace coppice::location {

/// Benders decomposition in one best-first tree. The master LP has a column for each site and one for what
/// each customer pays. A cut says that a customer pays a price, less what the open sites under that price
/// save it.
struct Benders : SiteProblem {
  static constexpr auto kind = "locate-benders/1";
  static constexpr Order order = Order::best_first;

  struct Cut {
    int customer = 0;
    double price = 0;

    static auto fields(auto& self) { return std::tie(self.customer, self.price); }
  };

  /// The root has no cuts yet, and takes its first from the prices of its branch.
  struct Node {
    Branch branch;
    std::vector<Cut> cuts{};
    Bytes basis{};

    static auto fields(auto& self) { return std::tie(self.branch, self.cuts, self.basis); }
  };

  class Worker {
   public:
    explicit Worker(const Benders& problem) : problem_(problem) {}
    void explore(const Node& node, TreeContext<Benders>& context);

   private:
    const Benders& problem_;
    std::unique_ptr<Ranking> ranking_;
  };
};

}  // namespace coppice::location
