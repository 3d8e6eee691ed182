#include "jobs/mip/solutions.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/checker.hpp"
#include "jobs/mip/formulation.hpp"
#include "jobs/mip/presolve/presolve.hpp"

namespace coppice::mip {

std::optional<Solution> certify(const LinearModel& model, std::vector<double> point) {
  constexpr double dust = 1e-11;
  constexpr double dust_on_whole = 1e-9;
  point.resize(model.cost.size());
  for (int column = 0; column < model.column_count(); ++column) {
    if (model.is_integer(column)) point[column] = std::nearbyint(point[column]);
  }
  // 0.12499999999999983 is better shown as 0.125, if the rows agree.
  std::vector<double> tidy = point;
  for (double& value : tidy) {
    const double short_form = std::nearbyint(value * 1e6) / 1e6;
    if (std::abs(value - short_form) < (short_form == std::floor(short_form) ? dust_on_whole : dust))
      value = short_form;
  }
  if (!find_violation(model, tidy)) {
    point = std::move(tidy);
  } else if (tidy == point || find_violation(model, point)) {
    return {};
  }
  return Solution{model.sign() * model.cost_of(point), std::move(point)};
}

Completion complete(const LinearModel& model, std::span<const double> point, const Interrupt& interrupt) {
  Reduced reduced(continuous_part(model, point));
  if (!presolve(reduced)) return {{}, true};
  Lp lp(std::move(reduced.model), interrupt);
  const LpStatus status = lp.solve();
  if (status != LpStatus::optimal) return {{}, status == LpStatus::pruned};
  std::optional<Solution> best = certify(model, reduced.postsolve.expand(lp.values()));
  const bool proved = best.has_value();
  return {std::move(best), proved};
}

Prices price(const LinearModel& model, std::span<const double> point, const Interrupt& interrupt) {
  Milp part = continuous_part(model, point);
  const auto is_ordered = [](const std::vector<double>& lower, const std::vector<double>& upper) {
    return std::ranges::equal(lower, upper, [](double low, double high) {
      return low <= high && low < infinity && high > -infinity;
    });
  };
  if (part.cost.empty() || !is_ordered(part.lower, part.upper) || !is_ordered(part.row_lower, part.row_upper))
    return {};
  Lp lp(std::move(part), interrupt);
  if (lp.solve() != LpStatus::optimal) return {};
  const auto in_own_sense = [&](std::span<const double> values) {
    std::vector<double> prices(values.size());
    std::ranges::transform(values, prices.begin(), [&](double value) { return model.sign() * value; });
    return prices;
  };
  return {in_own_sense(lp.duals()), in_own_sense(lp.reduced_costs())};
}

}  // namespace coppice::mip
