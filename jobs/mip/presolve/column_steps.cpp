#include <algorithm>
#include <array>
#include <cmath>

#include "jobs/mip/locks.hpp"
#include "jobs/mip/presolve/draft.hpp"
#include "jobs/mip/structure/symmetry.hpp"

namespace coppice::mip {
namespace {

bool is_whole_bound(double value) {
  return std::isinf(value) || (value == std::nearbyint(value) && std::abs(value) < 1e9);
}

/// The row's only continuous term, if the row holds that at whole numbers wherever it is tight.
const Term* whole_where_tight(const Milp& model, int row) {
  const Terms terms = model.rows[row];
  const auto is_continuous = [&](const Term& term) { return !model.is_integer(term.index); };
  if (std::ranges::count_if(terms, is_continuous) != 1) return nullptr;
  const Term* const only = &*std::ranges::find_if(terms, is_continuous);
  const auto divides = [&](double value) { return is_whole_bound(value / only->value); };
  return divides(model.row_lower[row]) && divides(model.row_upper[row]) &&
                 std::ranges::all_of(terms, divides, &Term::value)
             ? only
             : nullptr;
}

}  // namespace

void fix_unlocked_columns(Draft& draft) {
  const Milp& model = draft.model();
  const std::vector<Locks> locks = count_locks(model, model.row_count());
  for (int column = 0; column < model.column_count(); ++column) {
    if (!draft.may_choose(column)) continue;
    const bool may_fall = locks[column].down == 0 && model.cost[column] >= 0;
    const bool may_rise = locks[column].up == 0 && model.cost[column] <= 0;
    if (!may_fall && !may_rise) continue;
    const double value = may_fall && may_rise ? std::clamp(0.0, model.lower[column], model.upper[column])
                                              : (may_fall ? model.lower[column] : model.upper[column]);
    // A far bound that costs nothing would only put large numbers into the rows and the solution.
    if (std::abs(value) < (model.cost[column] == 0 ? 1e9 : infinity)) draft.narrow(column, value, value);
  }
}

void mark_implied_integers(Draft& draft) {
  Milp& model = draft.model();
  if (!draft.keeps_one_optimum()) return;
  std::vector<int> other_rows(model.cost.size());
  std::vector<bool> is_defined(model.cost.size());
  for (int row = 0; row < model.row_count(); ++row) {
    const Term* const only = whole_where_tight(model, row);
    if (only == nullptr) {
      for (const Term& term : model.rows[row]) ++other_rows[term.index];
    } else if (model.row_lower[row] == model.row_upper[row]) {
      is_defined[only->index] = true;
    }
  }
  for (int column = 0; column < model.column_count(); ++column) {
    const bool has_whole_ends =
        other_rows[column] == 0 && is_whole_bound(model.lower[column]) && is_whole_bound(model.upper[column]);
    if (model.is_integer(column) || draft.is_kept(column) || !(is_defined[column] || has_whole_ends))
      continue;
    model.integer[column] = 1;
    draft.narrow(column, -infinity, infinity);
    draft.note_change();
  }
}

void break_symmetry(Draft& draft) {
  Milp& model = draft.model();
  if (!draft.keeps_one_optimum() || !model.sets.empty()) return;
  for (const std::vector<int>& orbit : find_orbit_chain(model)) {
    for (const int column : std::span(orbit).subspan(1)) {
      model.add_row(std::array{Term{column, 1}, Term{orbit.front(), -1}}, -infinity, 0);
      draft.note_change();
    }
  }
}

}  // namespace coppice::mip
