#include "jobs/mip/presolve/presolve.hpp"

#include <algorithm>

#include "jobs/mip/presolve/draft.hpp"

namespace coppice::mip {

namespace {

bool run_rounds(Reduced& reduced, const Keep& keep, bool cautious) {
  constexpr int most_rounds = 30;
  Draft draft(reduced, keep, cautious);
  draft.tidy();
  for (int round = 0; round < most_rounds; ++round) {
    const std::int64_t before = draft.changes();
    for (const auto step : {fix_dominated_columns, substitute_columns, tighten_rows, merge_parallel_rows}) {
      if (draft.infeasible()) return false;
      step(draft);
      draft.tidy();
    }
    // A round costs a pass over the matrix, so a large model does not get another for a few changes.
    if (draft.changes() - before <= static_cast<std::int64_t>(reduced.model.rows.nonzeros() / 20'000)) break;
  }
  return !draft.infeasible();
}

}  // namespace

bool presolve(Reduced& reduced, const Keep& keep) {
  if (std::ranges::count(reduced.model.integer, 0) == 0) return run_rounds(reduced, keep, false);
  Reduced untouched = reduced;
  if (run_rounds(reduced, keep, false)) return true;
  reduced = std::move(untouched);
  return run_rounds(reduced, keep, true);
}

}  // namespace coppice::mip
