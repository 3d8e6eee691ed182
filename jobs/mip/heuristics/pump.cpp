#include <algorithm>
#include <cmath>
#include <set>

#include "jobs/mip/heuristics/heuristics.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

constexpr int most_pumps = 40;

/// Large values go first, and each is propagated for as long as that succeeds.
std::vector<double> round_in_domain(Subproblem& node, std::span<const double> values, double threshold) {
  Domain& domain = node.domain();
  const Domain::Mark start = domain.mark();
  std::vector<int> order = node.integers();
  std::ranges::stable_sort(order, {}, [&](int column) { return domain.lower(column) - values[column]; });
  std::vector<double> point(values.begin(), values.end());
  bool is_alive = true;
  for (const int column : order) {
    point[column] =
        std::clamp(std::floor(values[column] + threshold), domain.lower(column), domain.upper(column));
    if (!is_alive) continue;
    const Domain::Mark mark = domain.mark();
    domain.fix(column, point[column]);
    is_alive = domain.propagate();
    if (!is_alive) domain.undo(mark);
  }
  domain.undo(start);
  if (is_alive) offer_completed(node, point);
  return point;
}

}  // namespace

/// The pump has an LP of its own, since it changes the costs.
void pump_to_feasibility(Subproblem& node, Attempt& attempt) {
  const Milp& model = node.model();
  Lp lp(node.lp().model(), node.interrupt());
  Bytes basis;
  node.lp().save_basis(basis);
  lp.load_basis(basis);
  double squares = 0;
  for (const double cost : model.cost) squares += cost * cost;
  double cost_weight = squares > 0 ? std::sqrt(count_of(node.integers()) / squares) : 0;
  std::vector<double> values(node.lp().values().begin(), node.lp().values().end());
  std::set<std::uint64_t> visited;
  const double best = node.best_cost();
  for (int pump = 0; pump < most_pumps && lp.work() < attempt.budget; ++pump) {
    const std::vector<double> point = round_in_domain(node, values, 0.3 + 0.4 * node.random().unit());
    if (node.best_cost() < best) break;
    std::uint64_t hash = 0;
    for (const int column : node.integers())
      hash = scramble(hash + static_cast<std::uint64_t>(std::llround(point[column])));
    const bool is_cycling = !visited.insert(hash).second;
    cost_weight *= 0.8;
    std::vector<double> costs = model.cost;
    for (double& cost : costs) cost *= cost_weight;
    for (const int column : node.integers()) {
      const bool at_upper = point[column] == lp.model().upper[column];
      const double pull = point[column] == lp.model().lower[column] ? 1 : (at_upper ? -1 : 0);
      costs[column] +=
          is_cycling && is_fractional(values[column]) && node.random().chance(0.5) ? -pull : pull;
    }
    lp.set_costs(costs);
    if (lp.solve(infinity, static_cast<int>(attempt.budget - lp.work())) != LpStatus::optimal) break;
    values.assign(lp.values().begin(), lp.values().end());
  }
  attempt.other_work = lp.work();
}

}  // namespace coppice::mip
