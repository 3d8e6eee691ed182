#pragma once

// Checks of what an LP solver claims, in our own arithmetic on the unscaled data. Any multipliers give a
// valid answer, so a solver's error can weaken a bound but cannot make it wrong.

#include <span>
#include <vector>

#include "engine/model/linear_model.hpp"

namespace coppice {

/// The lower bound on the cost that the row multipliers prove, which may be minus infinity. Fills in the
/// reduced costs. One that points towards an infinite bound by less than `tolerance` is taken for rounding
/// noise, and charged at `point`.
double dual_bound(const Milp& lp, std::span<const double> multipliers, std::span<const double> point,
                  double tolerance, std::vector<double>& reduced_costs);

/// By how much the rows, combined with these multipliers or with their negatives, contradict the bounds for
/// certain. If that is positive, the LP is infeasible, and `combined` has its change per unit of a fixed
/// column. `factor` is what the multipliers were multiplied by.
double proved_violation(const Milp& lp, std::span<const double> multipliers, std::vector<double>& combined,
                        double& factor);

/// Whether the cost falls without end along the direction, from any feasible point. Its longest step must
/// be about 1.
bool is_improving_ray(const Milp& lp, std::span<const double> direction);

}  // namespace coppice
