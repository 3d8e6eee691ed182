#include "jobs/ratio/dinkelbach.hpp"

#include <cmath>

#include "engine/model/decimals.hpp"
#include "engine/model/integer.hpp"
#include "jobs/ratio/relaxation.hpp"

namespace coppice::ratio {
namespace {

/// Whole costs let the solver tell any two quotients apart. Others are only kept from growing huge.
Rational scale_for(const Quotient& quotient, std::span<const Rational> costs) {
  constexpr std::int64_t largest_cost = 100'000'000'000;
  const Rational scale = quotient.is_exact() ? Proportional(costs).scale : 1;
  Rational largest = largest_cost;
  for (const Rational& cost : costs) largest = std::max(largest, cost.abs() * scale);
  return scale * largest_cost / largest;
}

std::optional<Ray> ray_of(const Quotient& quotient, const mip::Query::Answer& answer) {
  Ray ray{{}, answer.point, {}};
  for (const Integer& step : primitive(mip::exact_ray(answer.ray)))
    ray.direction.push_back(static_cast<double>(step));
  if (!std::ranges::all_of(ray.direction, [](double step) { return std::isfinite(step); })) return {};
  const Rational rise = decimal_dot(quotient.top.terms, ray.direction);
  const Rational run = decimal_dot(quotient.bottom.terms, ray.direction);
  const double noise = 1e-12 * size_at({{}, quotient.bottom.terms, 0}, ray.direction);
  if (static_cast<double>(run) > noise) {
    ray.limit = rise / run;
  } else if (rise >= 0) {
    return {};
  }
  return ray;
}

}  // namespace

SearchStart Round::begin(LinearModel model, const Quotient& quotient, const Rational& level,
                         const Incumbent& known, std::uint64_t seed) {
  std::vector<Rational> costs = quotient.costs_at(level, model.column_count());
  level_ = level;
  scale_ = scale_for(quotient, costs);
  for (Rational& cost : costs) cost = cost * scale_;
  query_ = {};
  return query_.begin(std::move(model), costs, {&known.point, known.value ? 1U : 0U}, seed);
}

Round::Answer Round::answer(const Quotient& quotient, double least, const SearchState* open) const {
  const mip::Query::Answer found = query_.answer(open);
  Answer answer;
  answer.status = found.status;
  if (found.status == mip::Query::Status::optimal || !found.point.empty())
    answer.best = quotient.rate(found.point);
  if (found.status == mip::Query::Status::unbounded && answer.best.value)
    answer.ray = ray_of(quotient, found);
  const auto level = static_cast<double>(level_);
  const double constant = static_cast<double>(quotient.constant_at(level_));
  const double excess = found.bound / static_cast<double>(scale_) + constant;
  answer.bound = bound_from(level, excess - 1e-14 * std::abs(constant), least);
  return answer;
}

}  // namespace coppice::ratio
