#pragma once

#include <span>
#include <vector>

#include "engine/relax/lp.hpp"

namespace coppice {

/// A reduced cost under this, that points towards an infinite bound, is rounding noise.
inline constexpr double dual_noise = 1e-9;

/// What a solver's numbers prove for an LP, whatever the solver calls them. Whoever solved it fills in
/// `values` and `duals`, and then asks.
struct Verdict {
  bool proves_infeasible(const Milp& lp, std::span<const double> multipliers);
  /// `optimal`, `pruned` or `failed`. `unit` is the size of a cost to which the tolerances refer.
  LpStatus judge(const Milp& lp, bool claims_optimal, double cutoff, double unit,
                 double tolerance = dual_noise);

  std::vector<double> values;
  std::vector<double> duals;
  std::vector<double> reduced_costs;
  double objective = 0;
  double bound = -infinity;
  double violation = 0;  ///< positive if the LP is infeasible
};

}  // namespace coppice
