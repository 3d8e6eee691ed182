#pragma once

#include "engine/relax/lp.hpp"
#include "jobs/expand/branch.hpp"

namespace coppice::expand {

struct MasterSolution {
  LpStatus status = LpStatus::failed;
  double overflow = 0;  ///< the sum of the shares by which the limits are broken
};

/// Solves the LP over a branch's paths and limits by the simplex method. It leaves the basis in the branch,
/// and at an optimum the shares and the tolls too. Every demand must have a path.
MasterSolution solve_master(const Instance& instance, Branch& branch, const Board& board);

}  // namespace coppice::expand
