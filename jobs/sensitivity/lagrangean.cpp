#include "jobs/sensitivity/lagrangean.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/decimals.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::sensitivity {
namespace {

constexpr double largest_whole = 1e9;
/// With a smaller unit, the rows' tolerance would let a whole step pass.
constexpr double least_unit = 100 * mip::feasibility_tolerance;

}  // namespace

Relaxation::Relaxation(const LinearModel& original) : model(original.without_rows()) {
  model.offset *= original.sign();
  for (double& cost : model.cost) cost *= original.sign();
  for (const int column : original.semicontinuous) {
    model.lower[column] = std::min(model.lower[column], 0.0);
    model.upper[column] = std::max(model.upper[column], 0.0);
  }
  for (int column = 0; column < model.column_count(); ++column) {
    if (!model.is_integer(column)) continue;
    model.lower[column] = mip::round_up(model.lower[column]);
    model.upper[column] = mip::round_down(model.upper[column]);
  }
  std::vector<bool> is_conditional(original.row_lower.size());
  for (const Indicator& indicator : original.indicators) is_conditional[indicator.row] = true;
  for (int row = 0; row < original.row_count(); ++row) {
    std::vector<Term> terms(original.rows[row].begin(), original.rows[row].end());
    const Rational measure = decimal_measure(original, terms);
    double& unit = units.emplace_back(static_cast<double>(measure));
    const auto is_large = [&](const Term& term) { return std::abs(term.value) > largest_whole * unit; };
    if (is_conditional[row] || unit < least_unit || std::ranges::any_of(terms, is_large)) unit = 0;
    if (is_conditional[row]) {
      model.add_row({}, -infinity, infinity);
    } else if (unit == 0) {
      model.add_row(terms, original.row_lower[row], original.row_upper[row]);
    } else {
      for (Term& term : terms) term.value = std::nearbyint(term.value / unit);
      const auto whole = [&](double upper) {
        return std::floor((upper + mip::feasibility_tolerance + 1e-15 * std::abs(upper)) / unit);
      };
      model.add_row(terms, -whole(-original.row_lower[row]), whole(original.row_upper[row]));
    }
  }
}

Lagrangean::Lagrangean(const Relaxation& relaxation, const Dual& dual) : base(relaxation.model.offset) {
  const Milp& model = relaxation.model;
  const Group& group = dual.group;
  std::vector<double> costs = model.cost;
  std::vector<int> images(costs.size());
  for (int row = 0; row < model.row_count(); ++row) {
    for (const auto [column, value] : model.rows[row]) {
      costs[column] -= dual.multipliers[row] * value;
      if (dual.images[row] != 0)
        images[column] = group.add(images[column], dual.images[row], std::llround(value));
    }
  }
  const auto add = [&](double cost, int image, double lower, double upper, double noise) {
    if (std::isinf(cost > 0 ? lower : upper) && std::abs(cost) <= noise) cost = 0;
    const int way = cost > 0 || (cost == 0 && std::abs(lower) <= std::abs(upper)) ? 1 : -1;
    double start = way > 0 ? lower : upper;
    if (std::isinf(start) && cost != 0) base = -infinity;
    if (std::isinf(start)) start = 0;
    base += cost * start;
    if (image != 0) target = group.add(target, image, -std::llround(std::fmod(start, group.order())));
    variables.push_back({start, way, {group.add(0, image, way), std::abs(cost), upper - lower}});
  };
  for (int column = 0; column < model.column_count(); ++column)
    add(costs[column], images[column], model.lower[column], model.upper[column],
        1e-9 + 1e-11 * std::abs(model.cost[column]));
  for (int row = 0; row < model.row_count(); ++row)
    add(dual.multipliers[row], group.add(0, dual.images[row], -1), model.row_lower[row], model.row_upper[row],
        0);
}

}  // namespace coppice::sensitivity
