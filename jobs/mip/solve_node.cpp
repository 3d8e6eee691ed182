#include "jobs/mip/solve_node.hpp"

namespace coppice::mip {

void SolveNode::learn(const Knowledge& knowledge) {
  if (knowledge.cost < best_cost()) aim(knowledge.cost, objective().cutoff(knowledge.cost), knowledge.solution);
}

std::optional<double> SolveNode::offer(std::span<const double> point) {
  const std::vector<double> whole = expand(point);
  std::optional<Solution> solution = certify(original_, whole);
  if (!solution && !has_ray()) solution = complete(original_, whole, interrupt()).best;
  if (!solution) return {};
  return accept(std::move(*solution));
}

bool SolveNode::settle(std::span<const double> point) {
  Completion completion = complete(original_, expand(point), interrupt());
  if (completion.best) accept(std::move(*completion.best));
  return completion.proved;
}

double SolveNode::accept(Solution solution) {
  const double cost = has_ray() ? -infinity : solution.cost;
  if (cost < best_cost()) {
    const Knowledge news{cost, std::move(solution.values), -infinity, {}};
    learn(news);
    publish_(news);
  }
  return cost;
}

}  // namespace coppice::mip
