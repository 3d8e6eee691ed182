#include <algorithm>
#include <cmath>

#include "jobs/mip/heuristics/excursion.hpp"
#include "jobs/mip/heuristics/heuristics.hpp"

namespace coppice::mip {

void round_by_locks(Subproblem& node) {
  const Milp& model = node.model();
  const std::span<const double> values = node.lp().values();
  const auto rounded = [&](int column) {
    const Locks& locks = node.locks(column);
    const bool up = locks.up == 0 && (locks.down > 0 || model.cost[column] < 0);
    return up ? std::ceil(values[column]) : std::floor(values[column]);
  };
  if (!model.sets.empty() || !node.tools().switches[Plugin::rounding]) return;
  double cost = node.lp().objective();
  for (const int column : node.fractional()) {
    if (node.locks(column).down > 0 && node.locks(column).up > 0) return;
    cost += model.cost[column] * (rounded(column) - values[column]);
  }
  if (cost >= node.cutoff()) return;
  std::vector<double> point(values.begin(), values.end());
  for (const int column : node.fractional()) point[column] = rounded(column);
  node.offer(point);
}

void round_and_propagate(Subproblem& node, Attempt& /*attempt*/) {
  const Excursion excursion(node);
  Domain& domain = node.domain();
  const std::vector<double> values(node.lp().values().begin(), node.lp().values().end());
  // Fractional columns go first and large values before small ones: the zeros then only fill what is left.
  std::vector<int> order = node.integers();
  std::ranges::stable_sort(order, {}, [&](int column) { return domain.lower(column) - values[column]; });
  int failures = 0;
  for (const int column : order) {
    if (domain.is_fixed(column)) continue;
    const Locks& locks = node.locks(column);
    const double lean = locks.up < locks.down ? 0.49 : 0;
    const double wanted =
        std::clamp(std::nearbyint(values[column] + lean), domain.lower(column), domain.upper(column));
    const Domain::Mark mark = domain.mark();
    domain.fix(column, wanted);
    if (domain.propagate()) continue;
    domain.undo(mark);
    const bool go_up =
        wanted == domain.lower(column) || (wanted < values[column] && wanted < domain.upper(column));
    domain.fix(column, wanted + (go_up ? 1 : -1));
    if (++failures > 100 || !domain.propagate()) return;
  }
  if (node.solve(1000 + node.model().row_count()) == LpStatus::optimal) node.offer(node.lp().values());
}

}  // namespace coppice::mip
