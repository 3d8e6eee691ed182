#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "jobs/mip/tree_node.hpp"
#include "jobs/sweep/rhs/root.hpp"

namespace coppice::sweep {

/// The one tree for all theta. The bound of a task is minus its gap: the most by which it could beat the
/// envelope.
struct SweepTree {
  static constexpr auto kind = "sweep.tree/1";
  static constexpr Order order = Order::best_first;
  static constexpr std::uint64_t grain = 8;
  using Shared = Knowledge;

  struct Node : mip::TreeNode {
    Prospect prospect;
    double theta = 0;  ///< where its parent's LP stood

    static auto fields(auto& self) {
      return std::tuple_cat(TreeNode::fields(self), std::tie(self.prospect, self.theta));
    }
  };

  struct Result {
    std::vector<Prospect> unsolved;  ///< nothing was left to branch on, and their LPs failed

    void merge(const Result& other) {
      unsolved.insert(unsolved.end(), other.unsolved.begin(), other.unsolved.end());
    }
    static auto fields(auto& self) { return std::tie(self.unsolved); }
  };

  class Worker {
   public:
    explicit Worker(const SweepTree& search);
    ~Worker();
    void explore(const Node& node, TreeContext<SweepTree>& context);
    [[nodiscard]] Bytes memory() const;

   private:
    class Impl;
    std::unique_ptr<Impl> impl_;
  };

  Family family;
  Prepared prepared;
  std::uint64_t seed = 0;

  [[nodiscard]] double setup_work() const { return prepared.strengthened.setup_work(); }
  static auto fields(auto& self) { return std::tie(self.family, self.prepared, self.seed); }
};

}  // namespace coppice::sweep
