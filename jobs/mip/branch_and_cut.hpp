#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>

#include "engine/search/tree.hpp"
#include "jobs/mip/knowledge.hpp"
#include "jobs/mip/problem.hpp"
#include "jobs/mip/tree_node.hpp"

namespace coppice::mip {

/// The second search of a solve: the tree over the model that the root left.
struct BranchAndCut {
  static constexpr auto kind = "mip.tree/1";
  static constexpr Order order = Order::best_first;
  static constexpr std::uint64_t grain = 2;
  using Shared = Knowledge;
  using Node = TreeNode;

  /// The least bounds of the nodes that were closed without a proof that they hold nothing better.
  struct Result {
    double within_gap = infinity;
    double unsolved = infinity;  ///< nothing was left to branch on, and their LPs failed
    Statistics statistics;

    void merge(const Result& other) {
      statistics.merge(other.statistics);
      within_gap = std::min(within_gap, other.within_gap);
      unsolved = std::min(unsolved, other.unsolved);
    }
    static auto fields(auto& self) { return std::tie(self.within_gap, self.unsolved, self.statistics); }
  };

  class Worker {
   public:
    explicit Worker(const BranchAndCut& search);
    ~Worker();
    void explore(const Node& node, TreeContext<BranchAndCut>& context);
    [[nodiscard]] Bytes memory() const;

   private:
    class Impl;
    std::unique_ptr<Impl> impl_;
  };

  Problem problem;
  Strengthened strengthened;
  Bytes root_basis;

  [[nodiscard]] double cutoff(const Knowledge& knowledge) const {
    return strengthened.objective.cutoff(knowledge.cost);
  }
  [[nodiscard]] double setup_work() const { return strengthened.setup_work(); }
  static auto fields(auto& self) { return std::tie(self.problem, self.strengthened, self.root_basis); }
};

}  // namespace coppice::mip
