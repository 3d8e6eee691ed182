#include "jobs/mip/heuristics/heuristics.hpp"

#include <algorithm>
#include <array>

#include "jobs/mip/heuristics/excursion.hpp"

namespace coppice::mip {
namespace {

struct HeuristicPlugin {
  Plugin plugin;
  Heuristic* run;
};

constexpr auto plugins = std::to_array<HeuristicPlugin>({
    {Plugin::rounding, round_and_propagate},
    {Plugin::diving, dive},
    {Plugin::feasibility_jump, jump_to_feasibility},
    {Plugin::feasibility_pump, pump_to_feasibility},
    {Plugin::local_search, search_locally},
    {Plugin::rens, search_around_lp},
    {Plugin::rins, search_between},
    {Plugin::mutation, search_mutation},
    {Plugin::vicinity, search_vicinity},
    {Plugin::cbc_neighbourhoods, search_between_by_cbc},
    {Plugin::state_enumeration, enumerate_states},
    {Plugin::set_enumeration, enumerate_choices},
    {Plugin::short_tree, search_whole},
});

}  // namespace

bool run_heuristic(Plugin plugin, Subproblem& node, Attempt& attempt) {
  if (!node.model().sets.empty()) return false;
  return node.tools().run(plugin, [&, before = node.best_cost()] {
    std::ranges::find(plugins, plugin, &HeuristicPlugin::plugin)->run(node, attempt);
    return node.best_cost() < before ? 1 : 0;
  }) > 0;
}

double first_open_share(const Subproblem& node) {
  return std::clamp(1.5 * count_of(node.fractional()) / count_of(node.integers()), 0.02, 0.5);
}

void offer_completed(Subproblem& node, std::span<const double> point) {
  if (node.integers().size() == point.size()) return void(node.offer(point));
  const Excursion excursion(node);
  for (const int column : node.integers()) node.domain().fix(column, point[column]);
  if (node.solve(1000 + node.model().row_count()) == LpStatus::optimal) node.offer(node.lp().values());
}

}  // namespace coppice::mip
