#pragma once

// Which heuristics run at the root.

#include <vector>

#include "jobs/mip/crew.hpp"
#include "jobs/mip/heuristics/heuristics.hpp"

namespace coppice::mip {

/// Before the cuts: quick ones, for any solution.
std::vector<Errand> first_errands(Subproblem& node);
/// After the cuts: for a good one.
std::vector<Errand> last_errands(Subproblem& node, int restarts);
/// Returns whether that has closed the node.
bool enumerate_without_lp(Subproblem& node);

}  // namespace coppice::mip
