#include "jobs/mip/formulation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

constexpr double largest_big_m = 1e6;

Milp as_minimisation(const LinearModel& model) {
  Milp milp = static_cast<const Milp&>(model);
  milp.offset *= model.sign();
  for (double& cost : milp.cost) cost *= model.sign();
  return milp;
}

/// A new binary that is 1 exactly when the given one is 0.
int add_complement(Milp& milp, int binary) {
  const int complement = milp.add_column(0, 0, 1, true);
  milp.add_row(std::array{Term{binary, 1}, Term{complement, 1}}, 1, 1);
  return complement;
}

void formulate_semicontinuous(Milp& milp, int column) {
  const double lower = milp.lower[column];
  const double upper = milp.upper[column];
  if (lower <= 0 && upper >= 0) return;
  if (lower > upper || lower == infinity || upper == -infinity) {
    milp.lower[column] = milp.upper[column] = 0;
    return;
  }
  milp.lower[column] = std::min(lower, 0.0);
  milp.upper[column] = std::max(upper, 0.0);
  const double sign = lower > 0 ? 1 : -1;
  const auto [near, far] = lower > 0 ? std::pair(lower, upper) : std::pair(-upper, -lower);
  const int on = milp.add_column(0, 0, 1, true);
  milp.add_row(std::array{Term{column, sign}, Term{on, -near}}, 0, infinity);
  if (far <= largest_big_m) {
    milp.add_row(std::array{Term{column, sign}, Term{on, -far}}, -infinity, 0);
  } else {
    milp.sets.push_back({1, {column, add_complement(milp, on)}});
  }
}

/// Adds "sign * row <= side whenever the indicator says so".
void formulate_indicator(Milp& milp, const Indicator& indicator, double sign, double side) {
  if (side == infinity) return;
  std::vector<Term> terms;
  double excess = -side;  // the most by which the row can be violated
  for (const auto [column, value] : milp.rows[indicator.row]) {
    terms.push_back({column, sign * value});
    excess += sign * value * (sign * value > 0 ? milp.upper[column] : milp.lower[column]);
  }
  if (excess <= 0) return;
  const bool holds_indicator = std::ranges::find(terms, indicator.column, &Term::index) != terms.end();
  if (side == -infinity) {
    milp.add_row(std::array{Term{indicator.column, 1}}, indicator.when ? 0 : 1, indicator.when ? 0 : 1);
  } else if (excess <= largest_big_m && !holds_indicator) {
    terms.push_back({indicator.column, indicator.when ? excess : -excess});
    milp.add_row(terms, -infinity, indicator.when ? side + excess : side);
  } else {
    const int slack = milp.add_column(0, 0, infinity, false);
    terms.push_back({slack, -1});
    milp.add_row(terms, -infinity, side);
    milp.sets.push_back(
        {1, {slack, indicator.when ? indicator.column : add_complement(milp, indicator.column)}});
  }
}

}  // namespace

Milp formulate(const LinearModel& model) {
  Milp milp = as_minimisation(model);
  for (const int column : model.semicontinuous) formulate_semicontinuous(milp, column);
  for (const Indicator& indicator : model.indicators) {
    formulate_indicator(milp, indicator, 1, model.row_upper[indicator.row]);
    formulate_indicator(milp, indicator, -1, -model.row_lower[indicator.row]);
    milp.row_lower[indicator.row] = -infinity;
    milp.row_upper[indicator.row] = infinity;
  }
  return milp;
}

Milp continuous_part(const LinearModel& model, std::span<const double> point) {
  Milp lp = as_minimisation(model);
  const auto fix = [&](int column, double value) {
    lp.lower[column] = std::max(lp.lower[column], value);
    lp.upper[column] = std::min(lp.upper[column], value);
  };
  const auto is_zero = [&](int column) { return std::abs(point[column]) <= feasibility_tolerance; };
  for (const int column : model.semicontinuous) {
    if (is_zero(column) && (lp.lower[column] > 0 || lp.upper[column] < 0))
      lp.lower[column] = lp.upper[column] = 0;
  }
  for (int column = 0; column < model.column_count(); ++column) {
    if (model.is_integer(column)) fix(column, std::nearbyint(point[column]));
  }
  for (const OrderedSet& set : std::exchange(lp.sets, {})) {
    for (const int column : set.columns) {
      if (count_of(set.columns) > set.type && is_zero(column)) fix(column, 0);
    }
  }
  for (const auto& [row, column, when] : model.indicators) {
    if (is_zero(column) == when)
      std::tie(lp.row_lower[row], lp.row_upper[row]) = std::pair(-infinity, infinity);
  }
  return lp;
}

}  // namespace coppice::mip
