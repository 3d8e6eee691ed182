#include "jobs/sweep/rhs/family.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "jobs/sweep/direction.hpp"

namespace coppice::sweep {
namespace {

/// With more steps than this, rounding gains too little to be worth a split of theta's range.
constexpr int most_coarse_steps = 32;
constexpr double largest_tallied_coefficient = 1e6;

double in_units(double value, const Rational& measure) {
  return std::isinf(value) ? value : static_cast<double>(Rational::decimal(value) / measure);
}

/// The upper side, rounded down, if that is the same for all theta.
std::optional<double> still_side(double side, const Rational& change, const Rational& measure) {
  if (std::isinf(side)) return side;
  const Rational steps = (Rational::decimal(side) / measure).floor();
  if (steps != ((Rational::decimal(side) + change) / measure).floor()) return {};
  return static_cast<double>(steps * measure);
}

}  // namespace

Family::Family(const LinearModel& original, const Direction& direction)
    : is_pure(std::ranges::count(original.integer, 0) == 0) {
  static_cast<Milp&>(model) = original.without_rows();
  model.maximize = original.maximize;
  model.semicontinuous = original.semicontinuous;
  model.sets = original.sets;
  const int parameter = model.add_column(0, 0, 1, false);
  std::vector<const Indicator*> indicators(original.row_lower.size());
  for (const Indicator& indicator : original.indicators) indicators[indicator.row] = &indicator;
  const auto add = [&](int row, double lower, double upper, const Rational& change) {
    if (indicators[row] != nullptr)
      model.indicators.push_back({model.row_count(), indicators[row]->column, indicators[row]->when});
    std::vector<Term> entries(original.rows[row].begin(), original.rows[row].end());
    if (change != 0) entries.push_back({parameter, -static_cast<double>(change)});
    model.add_row(entries, lower, upper);
    changes.push_back(change);
  };
  for (int row = 0; row < original.row_count(); ++row) {
    const double lower = original.row_lower[row];
    const double upper = original.row_upper[row];
    if (std::isinf(lower) || std::isinf(upper) || direction.lower[row] == direction.upper[row]) {
      add(row, lower, upper, std::isinf(upper) ? direction.lower[row] : direction.upper[row]);
    } else {
      add(row, lower, infinity, direction.lower[row]);
      add(row, -infinity, upper, direction.upper[row]);
    }
  }
}

Tallied with_tallies(const Family& family) {
  Tallied tallied{family.model, {}};
  LinearModel& model = tallied.model;
  model.rows = {};
  std::vector<bool> has_indicator(family.changes.size());
  for (const Indicator& indicator : model.indicators) has_indicator[indicator.row] = true;
  for (int row = 0; row < family.model.row_count(); ++row) {
    const Rational& change = family.changes[row];
    const Rational measure = change == 0 ? 0 : family.measure(row);
    if (measure == 0) {
      model.rows.append(family.model.rows[row]);
      continue;
    }
    double& lower = model.row_lower[row];
    double& upper = model.row_upper[row];
    const std::optional<double> still_lower = still_side(-lower, -change, measure);
    const std::optional<double> still_upper = still_side(upper, change, measure);
    if (still_lower && still_upper) {
      std::tie(lower, upper) = std::pair(-*still_lower, *still_upper);
      model.rows.append(family.terms(row));
      continue;
    }
    Tally tally{0, in_units(lower, measure), in_units(upper, measure), static_cast<double>(change / measure)};
    std::vector<Term> terms;
    for (const auto [column, value] : family.terms(row)) terms.push_back({column, in_units(value, measure)});
    const auto is_large = [](const Term& term) { return std::abs(term.value) > largest_tallied_coefficient; };
    if (has_indicator[row] || terms.size() < 2 || std::ranges::any_of(terms, is_large) ||
        std::min(std::abs(tally.change), tally.upper - tally.lower) > most_coarse_steps) {
      model.rows.append(family.model.rows[row]);
      continue;
    }
    tally.column = model.add_column(0, -infinity, infinity, true);
    terms.push_back({tally.column, -1});
    lower = upper = 0;
    model.rows.append(terms);
    tallied.tallies.push_back(tally);
  }
  for (const auto& [column, lower, upper, change] : tallied.tallies)
    model.add_row(std::array{Term{column, 1}, Term{family.theta(), -change}}, lower, upper);
  return tallied;
}

}  // namespace coppice::sweep
