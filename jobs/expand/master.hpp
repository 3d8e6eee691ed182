#pragma once

#include "engine/relax/lp.hpp"
#include "jobs/expand/branch.hpp"

namespace coppice::expand {

struct MasterSolution {
  LpStatus status = LpStatus::failed;
  double shortage = 0;  ///< the sum of the demands' shares that have no path
};

/// Solves the LP over a branch's paths and limits by the simplex method. It leaves the basis in the branch,
/// and at an optimum the shares and the tolls too. Every demand must have a path.
MasterSolution solve_master(const Instance& instance, Branch& branch, const Board& board);

}  // namespace coppice::expand
