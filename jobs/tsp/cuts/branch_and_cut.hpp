#pragma once

#include <memory>

#include "jobs/tsp/cuts/subproblem.hpp"
#include "jobs/tsp/lengths.hpp"

namespace coppice::tsp {

/// Best-first branch-and-cut with subtour, blossom and comb cuts, on an LP of few edges. The others are
/// priced.
struct BranchAndCut : TourProblem {
  static constexpr auto kind = "tsp-cuts/1";
  static constexpr Order order = Order::best_first;

  std::vector<int> tour;  ///< it numbers the nodes

  using Node = Subproblem;  ///< the root starts empty

  class Worker {
   public:
    explicit Worker(const BranchAndCut& problem);
    ~Worker();
    void explore(const Node& node, TreeContext<BranchAndCut>& context);
    [[nodiscard]] Bytes memory() const;

   private:
    class Impl;
    const BranchAndCut& problem_;
    std::unique_ptr<Impl> impl_;
  };

  static auto fields(auto& self) { return std::tie(self.instance, self.seed, self.tour); }
};

}  // namespace coppice::tsp
