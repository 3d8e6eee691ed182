#include "jobs/mip/presolve/presolve.hpp"

#include <algorithm>
#include <array>

#include "jobs/mip/presolve/draft.hpp"

namespace coppice::mip {
namespace {

struct Step {
  Plugin plugin;
  Presolver* run;
};

constexpr auto quick_steps = std::to_array<Step>({{Plugin::dual_fixing, fix_unlocked_columns},
                                                  {Plugin::substitution, substitute_columns},
                                                  {Plugin::row_tightening, tighten_rows},
                                                  {Plugin::parallel_rows, merge_parallel_rows}});
constexpr auto slow_steps = std::to_array<Step>({{Plugin::dominated_columns, fix_dominated_columns},
                                                 {Plugin::implied_integers, mark_implied_integers},
                                                 {Plugin::partition_implications, follow_partitions},
                                                 {Plugin::probing, probe_binaries},
                                                 {Plugin::clique_merging, merge_cliques}});
constexpr auto last_steps =
    std::to_array<Step>({{Plugin::components, solve_components}, {Plugin::symmetry, break_symmetry}});

/// A round costs passes over the matrix, so a large model does not get another for a few changes.
bool is_worth_another(Draft& draft, Toolbox& tools, std::span<const Step> steps,
                      std::size_t nonzeros_per_change) {
  const std::int64_t before = draft.changes();
  for (const Step& step : steps) {
    if (draft.infeasible() || draft.model().cost.empty()) return false;
    tools.run(step.plugin, [&, start = draft.changes()] {
      step.run(draft);
      const std::int64_t found = draft.changes() - start;
      draft.tidy();
      return found;
    });
  }
  return draft.changes() - before >
         static_cast<std::int64_t>(draft.model().rows.nonzeros() / nonzeros_per_change);
}

bool run_rounds(Reduced& reduced, const Keep& keep, Toolbox& tools, bool cautious) {
  constexpr int most_quick_rounds = 30;
  constexpr int most_slow_rounds = 5;
  Draft draft(reduced, keep, cautious);
  draft.tidy();
  const auto run_quick_rounds = [&] {
    for (int round = 0; round < most_quick_rounds && is_worth_another(draft, tools, quick_steps, 2000);)
      ++round;
  };
  run_quick_rounds();
  if (std::ranges::count(reduced.model.integer, 1) == 0) return !draft.infeasible();
  for (int round = 0; round < most_slow_rounds; ++round) {
    const std::int64_t before = draft.changes();
    const bool goes_on = is_worth_another(draft, tools, slow_steps, 200);
    if (draft.changes() > before) run_quick_rounds();
    if (!goes_on) break;
  }
  if (is_worth_another(draft, tools, last_steps, 1'000'000)) {
    is_worth_another(draft, tools, slow_steps, 200);
    run_quick_rounds();
  }
  return !draft.infeasible();
}

}  // namespace

bool presolve(Reduced& reduced, const Keep& keep, Toolbox& tools) {
  if (std::ranges::count(reduced.model.integer, 0) == 0) return run_rounds(reduced, keep, tools, false);
  Reduced untouched = reduced;
  if (run_rounds(reduced, keep, tools, false)) return true;
  reduced = std::move(untouched);
  return run_rounds(reduced, keep, tools, true);
}

bool presolve(Reduced& reduced, const Keep& keep) {
  Toolbox tools;
  return presolve(reduced, keep, tools);
}

}  // namespace coppice::mip
