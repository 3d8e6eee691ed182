#pragma once

#include <functional>
#include <span>

#include "jobs/mip/cuts/separators.hpp"
#include "jobs/mip/solve_node.hpp"

namespace coppice::mip {

/// Work on a node whose LP has just been solved.
using Errand = std::function<void(Subproblem&)>;

/// Runs errands side by side, each on its own copy of the node, which none of the others' finds reach. So the
/// outcome is the same on any number of threads. On a small model they run in turn on the node itself. The
/// node must learn of the solutions, and be solved again, afterwards.
void run_errands(SolveNode& node, std::span<const Errand> errands, const Loop& loop,
                 const Interrupt& interrupt);

}  // namespace coppice::mip
