#include "jobs/mip/structure/choice_sets.hpp"

#include <algorithm>

namespace coppice::mip {

std::vector<ChoiceSet> find_choice_sets(const Milp& model, int rows) {
  std::vector<ChoiceSet> sets;
  for (int row = 0; row < rows; ++row) {
    if (model.rows[row].empty()) continue;
    const double unit = model.rows[row].front().value;
    if ((unit > 0 ? model.row_upper[row] : model.row_lower[row]) != unit) continue;
    ChoiceSet set{row, model.row_lower[row] == model.row_upper[row], {}};
    const bool is_choice = std::ranges::all_of(model.rows[row], [&](const Term& term) {
      if (model.lower[term.index] == 0 && model.upper[term.index] == 0) return true;
      set.columns.push_back(term.index);
      return term.value == unit && is_binary(model, term.index);
    });
    if (is_choice && set.columns.size() > 1) sets.push_back(std::move(set));
  }
  return sets;
}

std::vector<int> keep_disjoint(std::vector<ChoiceSet>& sets, int columns) {
  std::ranges::stable_sort(sets, std::greater(),
                           [](const ChoiceSet& set) { return std::pair(set.is_exact, set.columns.size()); });
  std::vector<int> set_of(columns, -1);
  std::vector<ChoiceSet> kept;
  for (ChoiceSet& set : sets) {
    if (std::ranges::any_of(set.columns, [&](int column) { return set_of[column] >= 0; })) continue;
    for (const int column : set.columns) set_of[column] = count_of(kept);
    kept.push_back(std::move(set));
  }
  sets = std::move(kept);
  return set_of;
}

}  // namespace coppice::mip
