#include "engine/relax/verdict.hpp"

#include <cmath>

#include "engine/relax/dual_proof.hpp"

namespace coppice {

bool Verdict::proves_infeasible(const Milp& lp, std::span<const double> multipliers) {
  double factor = 0;
  violation = proved_violation(lp, multipliers, reduced_costs, factor);
  duals.resize(multipliers.size());
  for (std::size_t row = 0; violation > 0 && row < duals.size(); ++row)
    duals[row] = factor * multipliers[row];
  return violation > 0;
}

LpStatus Verdict::judge(const Milp& lp, bool claims_optimal, double cutoff, double unit, double tolerance) {
  bound = dual_bound(lp, duals, values, tolerance * unit, reduced_costs);
  if (bound >= cutoff) return LpStatus::pruned;
  if (!claims_optimal) return LpStatus::failed;
  objective = lp.cost_of(values);
  return std::abs(objective - bound) <= 1e-6 * (unit + std::abs(objective)) ? LpStatus::optimal
                                                                            : LpStatus::failed;
}

}  // namespace coppice
