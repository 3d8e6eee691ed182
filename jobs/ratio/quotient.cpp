#include "jobs/ratio/quotient.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/decimals.hpp"

namespace coppice::ratio {
namespace {

Rational step_of(const Milp& model, const mip::Expression& expression) {
  const Rational step = decimal_measure(model, expression.terms);
  return step == 0 ? step : common_measure(step, Rational::decimal(expression.constant));
}

}  // namespace

std::pair<double, double> spread_of(Terms terms) {
  if (terms.empty()) return {1, 1};
  const auto [least, greatest] =
      std::ranges::minmax(terms, {}, [](const Term& term) { return std::abs(term.value); });
  return {std::abs(least.value), std::abs(greatest.value)};
}

double size_at(const mip::Expression& expression, std::span<const double> point) {
  double size = std::abs(expression.constant);
  for (const auto [column, value] : expression.terms) size += std::abs(value * point[column]);
  return size;
}

double rough_value(const mip::Expression& expression, std::span<const double> point) {
  return expression.constant + dot(expression.terms, point);
}

Quotient::Quotient(const Milp& model, mip::Expression numerator, mip::Expression denominator)
    : top(std::move(numerator)),
      bottom(std::move(denominator)),
      top_step(step_of(model, top)),
      bottom_step(step_of(model, bottom)) {}

Quotient Quotient::mirrored() const {
  Quotient other = *this;
  other.top.negate();
  other.bottom.negate();
  return other;
}

Incumbent Quotient::rate(std::vector<double> point) const {
  const Rational divisor = bottom.at(point);
  if (divisor <= 0) return {};
  Rational value = top.at(point) / divisor;
  return {std::move(value), std::move(point)};
}

bool Quotient::has_coarse_bottom() const {
  const auto step = static_cast<double>(bottom_step);
  return spread_of(bottom.terms).second <= 1e9 * step && std::abs(bottom.constant) <= 1e15 * step;
}

Rational Quotient::bottom_unit() const {
  if (has_coarse_bottom()) return bottom_step;
  const auto [least, greatest] = spread_of(bottom.terms);
  const double unit = std::min(std::max(least, 1e-6 * greatest), 1.0);
  return Rational(std::ldexp(1, std::ilogb(unit)));  // so that no coefficient is rounded
}

void Quotient::confine(Milp& model, const Rational& low, const std::optional<Rational>& high) const {
  const Rational unit = bottom_unit();
  const Rational constant = Rational::decimal(bottom.constant);
  const auto in_units = [&](const Rational& number) { return static_cast<double>(number / unit); };
  std::vector<Term> terms = bottom.terms;
  for (Term& term : terms) term.value = in_units(Rational::decimal(term.value));
  model.add_row(terms, in_units(low - constant), high ? in_units(*high - constant) : infinity);
}

void Quotient::keep_below(Milp& model, const Rational& level) const {
  std::vector<Term> terms;
  for (int column = 0; const Rational& cost : costs_at(level, model.column_count()))
    terms.push_back({column++, static_cast<double>(cost)});
  std::erase_if(terms, [](const Term& term) { return term.value == 0; });
  const double greatest = spread_of(terms).second;
  for (Term& term : terms) term.value /= greatest;
  model.add_row(terms, -infinity, -static_cast<double>(constant_at(level)) / greatest);
}

std::vector<Rational> Quotient::costs_at(const Rational& level, int columns) const {
  std::vector<Rational> costs(columns);
  top.add_to(costs, 1);
  bottom.add_to(costs, -level);
  return costs;
}

}  // namespace coppice::ratio
