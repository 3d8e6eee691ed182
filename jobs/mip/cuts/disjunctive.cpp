// Jeroslow's cut-generating LP for "x <= k or x >= k + 1" is solved through its dual (Bonami), which has only
// the size of the model and only the columns that are off their bounds. That asks whether the point is a
// mixture of one point from each side. If it is not, its multipliers weigh the rows into an equation for x.
// Rounding that equation gives the disjunctive cut, lifted to all columns and with the monoidal strengthening
// of the integers.
//
// The LP has no earlier cuts. With them the point would be a vertex, and the cut would be Gomory's.

#include <algorithm>
#include <cmath>

#include "jobs/mip/cuts/rounder.hpp"

namespace coppice::mip {
namespace {

constexpr std::size_t most_columns = 20;
constexpr int most_iterations = 500;

/// The range of the upper side's part in a value, if that side has this share of the mixture.
std::pair<double, double> range_of_part(double value, double lower, double upper, double share) {
  value = std::clamp(value, lower, upper);
  const double low = std::max(share * lower, value - (1 - share) * upper);
  return {low, std::max(low, std::min(share * upper, value - (1 - share) * lower))};
}

std::vector<Term> weigh_rows(const Separation& at, int split) {
  const Milp& model = at.model();
  const std::span<const double> point = at.point();
  const double share = point[split] - std::floor(point[split]);
  Milp mixture;
  std::vector<int> place(point.size(), -1);
  for (int column = 0; column < model.column_count(); ++column) {
    const auto [low, high] = range_of_part(point[column], model.lower[column], model.upper[column], share);
    if (high - low > 1e-9) place[column] = mixture.add_column(column == split ? -1 : 0, low, high, false);
  }
  std::vector<int> rows;
  std::vector<Term> terms;
  for (int row = 0; row < at.model_rows; ++row) {
    terms.clear();
    double fixed = 0;
    for (const auto [column, value] : model.rows[row])
      place[column] >= 0 ? terms.push_back({place[column], value})
                         : void(fixed += share * value * point[column]);
    if (terms.empty()) continue;
    const auto [low, high] =
        range_of_part(dot(model.rows[row], point), model.row_lower[row], model.row_upper[row], share);
    mixture.add_row(terms, low - fixed - 1e-9, high - fixed + 1e-9);
    rows.push_back(row);
  }
  Lp lp(std::move(mixture));
  std::vector<Term> weights;
  if (lp.solve(infinity, most_iterations) != LpStatus::optimal ||
      -lp.objective() > share * std::ceil(point[split]) - 1e-4)
    return weights;
  for (int row = 0; row < count_of(rows); ++row) {
    if (std::abs(lp.duals()[row]) > 1e-11) weights.push_back({rows[row], -lp.duals()[row]});
  }
  return weights;
}

}  // namespace

std::vector<Cut> separate_disjunctions(const Separation& at) {
  std::vector<int> columns = at.fractional(0.05);
  // Each round takes its turn through the columns.
  if (columns.size() > most_columns) {
    std::ranges::rotate(
        columns, columns.begin() + static_cast<std::ptrdiff_t>(at.round * most_columns % columns.size()));
    columns.resize(most_columns);
  }
  std::vector<std::vector<Term>> sums(columns.size());
  at.loop(count_of(columns), [&](int one) { sums[one] = weigh_rows(at, columns[one]); });
  Rounder rounder(at);
  std::vector<Cut> cuts;
  for (const std::vector<Term>& weights : sums) {
    if (std::optional<Cut> cut = rounder.round_sum(weights)) cuts.push_back(std::move(*cut));
  }
  return cuts;
}

}  // namespace coppice::mip
