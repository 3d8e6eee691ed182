#include "jobs/mip/solve_node.hpp"

#include <algorithm>
#include <cmath>

namespace coppice::mip {

void SolveNode::learn(const Knowledge& knowledge) {
  if (knowledge.cost < best_cost())
    aim(knowledge.cost, objective().cutoff(knowledge.cost), knowledge.solution);
}

std::optional<double> SolveNode::offer(std::span<const double> point) {
  const std::vector<double> whole = expand(point);
  std::optional<Solution> solution = certify(original_, whole);
  // Rounding the integers may use up the rows' tolerance, and the continuous columns can win that back.
  const auto is_inexact = [&](int column) {
    return std::abs(point[column] - std::nearbyint(point[column])) > 1e-10;
  };
  if (!has_ray() && (!solution || ((collect_ || solution->cost < best_cost()) &&
                                   std::ranges::any_of(integers(), is_inexact)))) {
    Completion mended = complete(original_, whole, interrupt());
    if (mended.best || mended.proved) solution = std::move(mended.best);
  }
  if (!solution) return {};
  return accept(std::move(*solution));
}

bool SolveNode::settle(std::span<const double> point) {
  Completion completion = complete(original_, expand_settled(point), interrupt());
  if (completion.best) accept(std::move(*completion.best));
  return completion.proved;
}

double SolveNode::accept(Solution solution) {
  const double cost = has_ray() ? -infinity : solution.cost;
  if (collect_) {
    collect_(solution);
  } else if (cost < best_cost()) {
    const Knowledge news{cost, std::move(solution.values), -infinity, {}};
    learn(news);
    publish_(news);
  }
  return cost;
}

}  // namespace coppice::mip
