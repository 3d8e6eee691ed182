#include "jobs/mip/presolve/draft.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

/// A sum that has lost this share of its size is taken for zero.
constexpr double cancellation = 1e-13;

double add_cleanly(double sum, double term) {
  return std::abs(sum + term) <= cancellation * std::abs(term) ? 0 : sum + term;
}

}  // namespace

Draft::Draft(Reduced& reduced, const Keep& keep, bool cautious)
    : reduced_(reduced), keep_(keep), cautious_(cautious) {
  find_kept_columns();
  Milp& milp = model();
  for (int column = 0; column < milp.column_count(); ++column)
    narrow(column, milp.lower[column], milp.upper[column]);
  for (int row = 0; row < milp.row_count(); ++row) set_sides(row, milp.row_lower[row], milp.row_upper[row]);
}

void Draft::find_kept_columns() {
  replacement_of_.assign(model().cost.size(), -1);
  is_kept_.assign(model().cost.size(), false);
  for (const OrderedSet& set : model().sets) {
    for (const int column : set.columns) is_kept_[column] = true;
  }
  if (keep_.parameter) is_kept_[reduced_.postsolve.place_of(*keep_.parameter)] = true;
}

void Draft::narrow(int column, double lower, double upper) {
  double& low = model().lower[column];
  double& high = model().upper[column];
  const std::pair before(low, high);
  lower = std::max(lower, low);
  upper = std::min(upper, high);
  if (model().is_integer(column)) std::tie(lower, upper) = std::pair(round_up(lower), round_down(upper));
  if (lower == infinity || upper == -infinity ||
      lower > upper + feasibility_tolerance / 10 + 1e-14 * std::abs(upper)) {
    infeasible_ = true;
    return;
  }
  // Bounds that all but meet become the old one of them, which is more likely a number that the author wrote.
  if (upper - lower < 1e-12 * std::max(1.0, std::abs(lower)))
    lower = upper = lower == low ? lower : std::min(upper, high);
  std::tie(low, high) = std::pair(lower, upper);
  if (before != std::pair(low, high)) ++changes_;
}

void Draft::set_sides(int row, double lower, double upper) {
  if (lower == infinity || upper == -infinity ||
      lower > upper + feasibility_tolerance / 10 + 1e-14 * std::abs(upper)) {
    infeasible_ = true;
  }
  lower = std::min(lower, upper);
  if (std::pair(lower, upper) != std::pair(model().row_lower[row], model().row_upper[row])) ++changes_;
  model().row_lower[row] = lower;
  model().row_upper[row] = upper;
}

void Draft::replace(int column, double constant, std::vector<Term> formula) {
  Milp& milp = model();
  const double cost = std::exchange(milp.cost[column], 0);
  milp.offset += cost * constant;
  for (const auto [other, factor] : formula) milp.cost[other] = add_cleanly(milp.cost[other], cost * factor);
  reduced_.postsolve.substitute(column, constant, formula);
  replacement_of_[column] = count_of(replacements_);
  replacements_.push_back({constant, std::move(formula)});
  ++changes_;
}

void Draft::tidy() {
  if (infeasible_ || tidied_at_ == changes_) return;
  std::vector<int> kept;
  std::vector<int> new_number(model().cost.size(), -1);
  for (int column = 0; column < model().column_count(); ++column) {
    if (replacement_of_[column] >= 0) continue;
    if (model().lower[column] == model().upper[column] && !is_kept_[column]) {
      replace(column, model().lower[column], {});
    } else {
      new_number[column] = count_of(kept);
      kept.push_back(column);
    }
  }
  reduced_.postsolve.keep(kept);

  Milp old = std::exchange(model(), {});
  Milp& milp = model();
  milp.offset = old.offset;
  for (const int column : kept) {
    milp.add_column(old.cost[column], old.lower[column], old.upper[column], old.is_integer(column));
  }
  milp.rows.reserve(old.rows.nonzeros());
  rebuild_rows(old, new_number);
  milp.sets = std::move(old.sets);
  std::erase_if(milp.sets, [](const OrderedSet& set) { return count_of(set.columns) <= set.type; });
  for (OrderedSet& set : milp.sets) {
    for (int& column : set.columns) column = new_number[column];
  }
  replacements_.clear();
  find_kept_columns();
  tidied_at_ = changes_;
}

void Draft::rebuild_rows(const Milp& old, std::span<const int> new_number) {
  std::vector<int> place(model().cost.size(), -1);
  std::vector<Term> terms;
  long double shift = 0;
  double size = 0;
  const auto add_constant = [&](double factor, double constant) {
    shift += static_cast<long double>(factor) * constant;
    size += std::abs(factor * constant);
  };
  const auto add = [&](int old_column, double value) {
    const int column = new_number[old_column];
    if (column < 0) {
      add_constant(value, replacements_[replacement_of_[old_column]].constant);
    } else if (place[column] < 0) {
      place[column] = count_of(terms);
      terms.push_back({column, value});
    } else {
      terms[place[column]].value = add_cleanly(terms[place[column]].value, value);
    }
  };
  for (int row = 0; row < old.row_count(); ++row) {
    if (old.row_lower[row] == -infinity && old.row_upper[row] == infinity) continue;
    terms.clear();
    shift = size = 0;
    for (const auto [column, value] : old.rows[row]) {
      if (value == 0) continue;
      add(column, value);
      if (new_number[column] >= 0) continue;
      for (const auto [other, factor] : replacements_[replacement_of_[column]].formula)
        add(other, value * factor);
    }
    for (const Term& term : terms) place[term.index] = -1;
    std::erase_if(terms, [](const Term& term) { return term.value == 0; });
    const auto shifted = [&](double side) {
      const auto rest = static_cast<double>(side - shift);
      return std::abs(rest) <= 1e-15 * size ? 0 : rest;
    };
    const double lower = shifted(old.row_lower[row]);
    const double upper = shifted(old.row_upper[row]);
    if (!terms.empty()) {
      model().add_row(terms, lower, upper);
    } else if (std::max(lower, -upper) > feasibility_tolerance + 1e-14 * size) {
      infeasible_ = true;
    }
  }
}

}  // namespace coppice::mip
