#pragma once

#include <cstdint>

#include "jobs/mip/heuristics/heuristics.hpp"

namespace coppice::mip {

/// Decides when a worker in the tree runs which heuristic. Each kind may use a share of the work that goes
/// into nodes, and that share follows its record of success.
class Portfolio {
 public:
  Portfolio(Subproblem& node, const Pseudocosts& pseudocosts) : node_(node), pseudocosts_(pseudocosts) {}

  /// Runs one if it is due. Returns whether it did; the node must then be solved again.
  bool run_if_due();

 private:
  struct Account {
    std::int64_t work = 0;
    int calls = 0;
    int successes = 0;

    /// How much work it has to its credit.
    [[nodiscard]] std::int64_t credit(std::int64_t node_work, double least_share, double most_share) const;
  };

  Subproblem& node_;
  const Pseudocosts& pseudocosts_;
  NeighbourhoodSearch neighbourhood_;
  Account dives_;
  Account sub_mips_;
};

}  // namespace coppice::mip
