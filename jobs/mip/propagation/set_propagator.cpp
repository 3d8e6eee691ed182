#include "jobs/mip/propagation/set_propagator.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>
#include <utility>

#include "jobs/mip/activity.hpp"
#include "jobs/mip/structure/choice_sets.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {

SetPropagator::SetPropagator(const Milp& model, int rows, const Domain& domain, Toolbox& tools)
    : tools_(tools), rows_of_(model.cost.size()) {
  std::vector<ChoiceSet> sets = find_choice_sets(model, rows);
  const std::vector<int> set_of = keep_disjoint(sets, model.column_count());
  for (int constraint = 0; constraint < domain.constraint_count() && !sets.empty(); ++constraint) {
    Row row{constraint, {}, {}, false};
    std::map<int, std::vector<Term>> members;
    for (const Term& term : domain.terms_of(constraint))
      (set_of[term.index] < 0 ? row.others : members[set_of[term.index]]).push_back(term);
    bool is_stronger = false;
    for (auto& [set, terms] : members) {
      std::ranges::sort(terms, {}, &Term::value);
      const bool is_whole = sets[set].is_exact && terms.size() == sets[set].columns.size();
      is_stronger |= is_whole || (terms.size() > 1 && terms[1].value < 0);
      row.groups.push_back({std::move(terms), is_whole, 0});
    }
    // Rows that only count members gain too little for their length.
    const Terms terms = domain.terms_of(constraint);
    const bool counts_one =
        std::abs(domain.side_of(constraint)) == 1 &&
        std::ranges::all_of(terms, [&](const Term& term) { return term.value == terms[0].value; });
    if (!is_stronger || counts_one) continue;
    for (const Term& term : terms) rows_of_[term.index].push_back(count_of(rows_));
    rows_.push_back(std::move(row));
  }
}

void SetPropagator::examine(Domain& domain, Row& row) {
  const LeastActivity others(row.others, 1, domain.lowers(), domain.uppers());
  double slack = domain.side_of(row.constraint) + feasibility_tolerance + others.error() - others.value();
  if (slack == infinity) return;
  for (Group& group : row.groups) {
    group.least = group.is_whole ? infinity : 0;
    for (const auto [column, value] : group.members) {
      if (domain.upper(column) == 0) continue;
      group.least = std::min(group.least, value);
      if (domain.lower(column) == 0) continue;
      group.least = value;
      break;
    }
    if (group.least == infinity) return domain.fail(Domain::decision);
    slack -= group.least - 1e-14 * std::abs(group.least);
  }
  if (slack < 0) return domain.fail(Domain::decision);
  for (const Group& group : row.groups) {
    for (const auto [column, value] : group.members | std::views::reverse) {
      if (value - group.least <= slack) break;
      domain.tighten({column, true, 0});
    }
  }
}

void SetPropagator::propagate(Domain& domain, std::size_t first, std::size_t last) {
  if (rows_.empty()) return;
  tools_.run(Plugin::set_propagation, [&] {
    for (std::size_t step = first; step < last; ++step) {
      for (const int row : rows_of_[domain.trail()[step].change.column]) {
        if (!std::exchange(rows_[row].is_due, true)) due_.push_back(row);
      }
    }
    for (const int row : due_) {
      rows_[row].is_due = false;
      if (!domain.has_failed()) examine(domain, rows_[row]);
    }
    due_.clear();
    return static_cast<std::int64_t>(domain.mark() - last) + (domain.has_failed() ? 1 : 0);
  });
}

}  // namespace coppice::mip
