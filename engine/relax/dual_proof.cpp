#include "engine/relax/dual_proof.hpp"

#include <algorithm>
#include <cmath>

namespace coppice {
namespace {

constexpr double noise = 1e-11;

struct Sum {
  double value = 0;
  double size = 0;

  void add(double term) {
    value += term;
    size += std::abs(term);
  }
};

/// Subtracts the weighted rows from `combined`, and returns the least that they can sum to.
Sum subtract_rows(const Milp& lp, std::span<const double> multipliers, double scale,
                  std::vector<double>& combined) {
  Sum sides;
  for (int row = 0; row < lp.row_count(); ++row) {
    const double weight = scale * multipliers[row];
    const double side = weight > 0 ? lp.row_lower[row] : lp.row_upper[row];
    if (weight == 0 || std::isinf(side)) continue;
    sides.add(weight * side);
    for (const auto [column, value] : lp.rows[row]) combined[column] -= weight * value;
  }
  return sides;
}

double contradiction(const Milp& lp, std::span<const double> multipliers, double scale,
                     std::vector<double>& combined) {
  combined.assign(lp.cost.size(), 0);
  Sum excess = subtract_rows(lp, multipliers, scale, combined);
  for (int column = 0; column < lp.column_count(); ++column) {
    const double value = combined[column];
    const double bound = value > 0 ? lp.lower[column] : lp.upper[column];
    if (std::abs(value) > (std::isinf(bound) ? 100 * noise : 0)) excess.add(value * bound);
  }
  return excess.value - 1e-9 - 1e-13 * excess.size;
}

}  // namespace

double dual_bound(const Milp& lp, std::span<const double> multipliers, std::span<const double> point,
                  double tolerance, std::vector<double>& reduced_costs) {
  reduced_costs = lp.cost;
  double bound = lp.offset + subtract_rows(lp, multipliers, 1, reduced_costs).value;
  const int columns = lp.column_count();
#pragma omp simd reduction(+ : bound)
  for (int column = 0; column < columns; ++column) {
    const double reduced = reduced_costs[column];
    const double lower = lp.lower[column];
    const double upper = lp.upper[column];
    const double value = point[column];
    const double limit = reduced > 0 ? lower : upper;
    const double negligible =
        (std::abs(limit) == infinity ? tolerance : tolerance / 100) + noise * std::abs(lp.cost[column]);
    const bool counts = std::abs(reduced) > negligible;
    bound += reduced * (counts ? limit : value);
    reduced_costs[column] = counts ? reduced : 0;
  }
  return std::isnan(bound) ? -infinity : bound;
}

double proved_violation(const Milp& lp, std::span<const double> multipliers, std::vector<double>& combined,
                        double& factor) {
  double largest = 0;
  for (const double multiplier : multipliers) largest = std::max(largest, std::abs(multiplier));
  if (largest == 0) return 0;
  factor = -1 / largest;
  if (const double violation = contradiction(lp, multipliers, factor, combined); violation > 0)
    return violation;
  factor = 1 / largest;
  return contradiction(lp, multipliers, factor, combined);
}

bool is_improving_ray(const Milp& lp, std::span<const double> direction) {
  double length = 0;
  for (const double step : direction) length = std::max(length, std::abs(step));
  // Each step is known to a share of the ray's length, so the error of a sum follows its coefficients.
  const auto escapes = [&](double change, double coefficients, double lower, double upper) {
    const double error = noise * length * coefficients;
    return (change < -error && lower > -infinity) || (change > error && upper < infinity);
  };
  Sum cost;
  for (int column = 0; column < lp.column_count(); ++column) {
    if (escapes(direction[column], 1, lp.lower[column], lp.upper[column])) return false;
    cost.add(lp.cost[column] * direction[column]);
  }
  for (int row = 0; row < lp.row_count(); ++row) {
    Sum coefficients;
    for (const Term& term : lp.rows[row]) coefficients.add(term.value);
    if (escapes(dot(lp.rows[row], direction), coefficients.size, lp.row_lower[row], lp.row_upper[row]))
      return false;
  }
  return length > 0.5 && cost.value < -1e-9 * cost.size;
}

}  // namespace coppice
