#pragma once

#include "jobs/location/branch.hpp"

namespace coppice::location {

/// The Dantzig-Wolfe bound, in one task. A column is a site with a set of customers, and the best one for a
/// site takes those whose price exceeds its cost. The master is solved as its dual, within a box around the
/// best prices so far (Marsten's boxstep).
struct DantzigWolfe : SiteProblem {
  static constexpr auto kind = "locate-dantzig-wolfe/1";
  static constexpr Order order = Order::depth_first;

  struct Column {
    int site = 0;
    std::vector<int> customers;

    static auto fields(auto& self) { return std::tie(self.site, self.customers); }
  };

  struct Node {
    std::vector<double> prices;
    std::vector<Column> columns{};
    double reach = 0;  ///< of the box

    static auto fields(auto& self) { return std::tie(self.prices, self.columns, self.reach); }
  };

  class Worker {
   public:
    explicit Worker(const DantzigWolfe& problem) : problem_(problem) {}
    void explore(const Node& node, TreeContext<DantzigWolfe>& context);

   private:
    const DantzigWolfe& problem_;
  };
};

}  // namespace coppice::location
