#include "jobs/allocate/curves.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/optimum/resolution.hpp"

namespace coppice::allocate {
namespace {

/// A saving of faint * e^-d has the level -faint / (1 + d). That keeps its place among all other levels, and
/// cannot underflow. Only exponential costs come so close to 0.
constexpr double faint = 1e-280;
const double log_faint = std::log(faint);

double decimal_scale_of(const Question& question) {
  Resolution resolution;
  resolution.add(question.tables);
  for (const Item& item : question.items) {
    for (const double number : {item.factor, item.linear, item.constant}) {
      if (number != 0) resolution.add(number);
    }
  }
  return resolution.units();
}

/// The first number from `low` to `high` that fails the test, or else `high`. It gallops from the guess.
Count first_to_fail(Count low, Count high, Count guess, const auto& holds) {
  for (Count stride = 1; low < high; stride = std::min(2 * stride, most_units)) {
    if (guess < low || guess >= high) guess = low + (high - low) / 2;
    const bool is_below = holds(guess);
    (is_below ? low : high) = is_below ? guess + 1 : guess;
    guess += is_below ? stride : -stride;
  }
  return low;
}

/// The whole number after `real`, but from `low` to `high`.
Count next_within(double real, Count low, Count high) {
  if (!(real >= static_cast<double>(low))) return low;
  return real >= static_cast<double>(high) ? high : static_cast<Count>(real) + 1;
}

}  // namespace

Pivot::Pivot(const Unit& chosen)
    : unit(chosen),
      just_below(std::nextafter(chosen.level, -infinity)),
      log_saving(chosen.level >= 0        ? 0
                 : chosen.level <= -faint ? std::log(-chosen.level)
                                          : log_faint + 1 + faint / chosen.level) {}

Curves::Curves(const Question& question) : decimal_scale_(decimal_scale_of(question)) {
  curves_.reserve(question.items.size());
  rises_.reserve(question.tables.size());
  for (const Item& item : question.items) {
    Curve& curve =
        curves_.emplace_back(Curve{item.family, scaled(item.linear), scaled(item.factor), item.ratio});
    if (item.family == Family::exponential) {
      curve.factor *= 1 - item.ratio;
      curve.log_factor = std::log(curve.factor);
      curve.log_ratio = std::log(item.ratio);
    } else if (item.family == Family::table) {
      curve.origin = static_cast<Count>(rises_.size()) - item.lower;
      add_rises(question.table_of(item));
    }
  }
}

/// Rounding may leave dips in a convex table. We level them, and move no rise by more than its own noise.
void Curves::add_rises(std::span<const double> costs) {
  const auto rise = [&](std::size_t at) { return scaled(costs[at]) - scaled(costs[at - 1]); };
  const std::size_t start = rises_.size();
  double highest = -infinity;
  for (std::size_t at = 1; at < costs.size(); ++at) rises_.push_back(highest = std::max(highest, rise(at)));
  double ceiling = infinity;
  for (std::size_t at = costs.size() - 1; at > 0; --at) {
    const double noise = table_noise * scale() * (std::abs(costs[at]) + std::abs(costs[at - 1]));
    ceiling = std::min(ceiling, rise(at) + noise);
    rises_[start + at - 1] = std::min(rises_[start + at - 1], ceiling);
  }
}

double Curves::scaled(double number) const {
  return decimal_scale_ > 0 ? std::rint(number * decimal_scale_) : number;
}

double Curves::marginal_cost(const Unit& unit) { return std::abs(unit.level) <= faint ? 0 : unit.level; }

double Curves::level(const Curve& curve, Count before) const {
  const auto x = static_cast<double>(before);
  switch (curve.family) {
    case Family::quadratic: return curve.factor * (2 * x + 1) + curve.linear;
    case Family::reciprocal: return curve.linear - curve.factor / (x * (x + 1));
    case Family::table: return rises_[curve.origin + before];
    case Family::exponential: break;
  }
  const double depth = log_faint - (curve.log_factor + x * curve.log_ratio);
  if (depth > 0) return curve.linear - faint / (1 + depth);
  return curve.linear - std::max(curve.factor * std::pow(curve.ratio, x), faint);
}

Count Curves::units_before(const Pivot& pivot, int item, Count low, Count high) const {
  if (item == pivot.unit.item) return pivot.unit.before;
  const Curve& curve = curves_[item];
  const double limit = item < pivot.unit.item ? pivot.unit.level : pivot.just_below;
  const auto is_before = [&](Count before) { return level(curve, before) <= limit; };
  if (curve.family == Family::table) return first_to_fail(low, high, -1, is_before);
  if (curve.factor == 0) return curve.linear <= limit ? high : low;

  // The real number of units at which the marginal cost reaches the pivot's is close to the answer.
  const double saving = curve.linear - pivot.unit.level;
  double real = infinity;
  if (curve.family == Family::quadratic) {
    real = -0.5 * saving / curve.factor - 0.5;
  } else if (saving > 0 && curve.family == Family::reciprocal) {
    real = std::sqrt(curve.factor / saving + 0.25) - 0.5;
  } else if (saving > 0 && curve.linear != 0) {
    real = (std::log(saving) - curve.log_factor) / curve.log_ratio;
  } else if (saving > 0) {
    // Powers are slow, so we skip them if an error 100 times that of the logarithms would change nothing.
    real = (pivot.log_saving - curve.log_factor) / curve.log_ratio;
    const double doubt =
        -1e-13 * (1 + std::abs(pivot.log_saving) + std::abs(curve.log_factor)) / curve.log_ratio;
    const Count units = next_within(real - doubt, low, high);
    if (units == next_within(real + doubt, low, high)) return units;
  }
  return first_to_fail(low, high, std::min(next_within(real, low, high), high - 1), is_before);
}

}  // namespace coppice::allocate
