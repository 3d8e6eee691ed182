#pragma once

#include "engine/relax/lp.hpp"
#include "jobs/sensitivity/lagrangean.hpp"

namespace coppice::sensitivity {

/// Raises Shapiro's bound towards the optimum. It starts from the LP's duals and from a cyclic quotient of
/// its basis's group, and solves each dual by generating columns. While a gap is left, the group gains a
/// factor that removes the Lagrangean's solution (Bell and Shapiro), up to `most_order`.
///
/// The bound is minus infinity if the LP has no optimum.
Dual solve_dual(const Relaxation& relaxation, double optimum, int most_order, const Interrupt& interrupt);

}  // namespace coppice::sensitivity
