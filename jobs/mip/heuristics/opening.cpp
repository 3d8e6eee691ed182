#include "jobs/mip/heuristics/opening.hpp"

namespace coppice::mip {
namespace {

/// On a smaller model the tree is quicker than a sub-MIP.
constexpr int least_columns_for_sub_mip = 30;

bool is_open(Subproblem& node) { return node.solve() == LpStatus::optimal && !node.fractional().empty(); }

void dive_by(Subproblem& node, DiveRule rule) {
  if (is_open(node)) run_heuristic(Plugin::diving, node, {.budget = budget_for(node), .rule = rule});
}

/// Widens the neighbourhood once if it holds nothing more.
void search_by(Subproblem& node, Plugin plugin) {
  if (node.model().column_count() < least_columns_for_sub_mip) return;
  const double first_share = first_open_share(node);
  for (const double open_share : {first_share, 2 * first_share}) {
    if (open_share >= 0.8 || !is_open(node)) return;
    Attempt attempt{.budget = 2 * budget_for(node), .fixed_share = 1 - open_share};
    run_heuristic(plugin, node, attempt);
    if (!attempt.is_exhausted) return;
  }
}

}  // namespace

std::vector<Errand> first_errands(Subproblem& node) {
  round_by_locks(node);
  // Of a wide model, a good solution fixes most columns by their reduced costs before they slow the cuts
  // down.
  if (node.model().column_count() > 20 * (node.model_rows() + 10))
    return {[](Subproblem& own) { search_by(own, Plugin::rens); },
            [](Subproblem& own) { dive_by(own, DiveRule::vector_length); }};
  return {[](Subproblem& own) {
            run_heuristic(Plugin::rounding, own);
            if (own.incumbent().empty() && is_open(own))
              run_heuristic(Plugin::feasibility_jump, own, {.budget = budget_for(own) / 4});
          },
          [](Subproblem& own) { dive_by(own, DiveRule::vector_length); }};
}

std::vector<Errand> last_errands(Subproblem& node, int restarts) {
  const Errand around_lp = [](Subproblem& own) { search_by(own, Plugin::rens); };
  if (restarts > 1 && !node.incumbent().empty())
    return {[](Subproblem& own) { search_by(own, Plugin::rins); }};
  return {around_lp, [](Subproblem& own) {
            dive_by(own, own.incumbent().empty() ? DiveRule::guided : DiveRule::fewest_locks);
            if (own.incumbent().empty() && is_open(own))
              run_heuristic(Plugin::feasibility_pump, own, {.budget = budget_for(own)});
            if (!own.incumbent().empty() && is_open(own)) search_by(own, Plugin::rins);
          }};
}

bool enumerate_without_lp(Subproblem& node) {
  constexpr std::int64_t budget = 5000;
  for (const Plugin plugin : {Plugin::set_enumeration, Plugin::state_enumeration}) {
    Attempt attempt{.budget = budget};
    if (node.tools().switches[plugin] && is_open(node)) run_heuristic(plugin, node, attempt);
    if (attempt.closes_node) return true;
  }
  return false;
}

}  // namespace coppice::mip
