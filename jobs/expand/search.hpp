#pragma once

#include "jobs/expand/relaxation.hpp"

namespace coppice::expand {

/// Best-first branch and bound on the candidates.
struct Search : DesignProblem {
  static constexpr auto kind = "expand-search/1";
  static constexpr Order order = Order::best_first;
  static constexpr std::uint64_t grain = 1;

  using Node = Branch;

  class Worker {
   public:
    explicit Worker(const Search& problem) : instance_(problem.instance) {}
    void explore(Branch branch, TreeContext<Search>& context);

   private:
    /// Now and then, routes the flow on the rounded shares or on the knapsack's choice.
    void try_design(const Branch& branch, const Board& board);

    const Instance& instance_;
    Relaxation relaxation_{instance_};
    Relaxation evaluator_{instance_};  ///< of single designs
  };

  static auto fields(auto& self) { return std::tie(self.instance); }
};

}  // namespace coppice::expand
