#pragma once

#include "jobs/expand/branch.hpp"

namespace coppice::expand {

/// Moves a branch's shares and tolls towards the optimum of its LP, by reflected primal-dual steps that are
/// anchored at their start (Halpern's iteration). Every demand must have a path. Returns the cost of the
/// flow, with the tolls on what it lacks of the limits: an estimate of the optimum.
double take_steps(const Instance& instance, Branch& branch, int steps, const Board& board);

}  // namespace coppice::expand
