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
  const std::size_t size = question.items.size();
  families_.resize(size);
  linears_.resize(size);
  factors_.resize(size);
  rises_.reserve(question.tables.size());
  for (std::size_t at = 0; at < size; ++at) {
    const Item& item = question.items[at];
    families_[at] = static_cast<std::uint8_t>(item.family);
    linears_[at] = scaled(item.linear);
    factors_[at] = scaled(item.factor);
    if (item.family == Family::exponential) {
      for (std::vector<double>* column : {&ratios_, &log_factors_, &log_ratios_}) column->resize(size);
      factors_[at] *= 1 - item.ratio;
      ratios_[at] = item.ratio;
      log_factors_[at] = std::log(factors_[at]);
      log_ratios_[at] = std::log(item.ratio);
    } else if (item.family == Family::table) {
      origins_.resize(size);
      origins_[at] = static_cast<Count>(rises_.size()) - item.lower;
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

double Curves::level(int item, Count before) const {
  const auto x = static_cast<double>(before);
  switch (family(item)) {
    case Family::quadratic: return factors_[item] * (2 * x + 1) + linears_[item];
    case Family::reciprocal: return linears_[item] - factors_[item] / (x * (x + 1));
    case Family::table: return rises_[origins_[item] + before];
    case Family::exponential: break;
  }
  const double depth = log_faint - (log_factors_[item] + x * log_ratios_[item]);
  if (depth > 0) return linears_[item] - faint / (1 + depth);
  return linears_[item] - std::max(factors_[item] * std::pow(ratios_[item], x), faint);
}

Count Curves::units_before(const Pivot& pivot, int item, Count low, Count high) const {
  if (item == pivot.unit.item) return pivot.unit.before;
  const double limit = item < pivot.unit.item ? pivot.unit.level : pivot.just_below;
  const auto is_before = [&](Count before) { return level(item, before) <= limit; };
  if (family(item) == Family::table) return first_to_fail(low, high, -1, is_before);
  if (factors_[item] == 0) return linears_[item] <= limit ? high : low;

  // The real number of units at which the marginal cost reaches the pivot's is close to the answer.
  const double saving = linears_[item] - pivot.unit.level;
  double real = infinity;
  if (family(item) == Family::quadratic) {
    real = -0.5 * saving / factors_[item] - 0.5;
  } else if (saving > 0 && family(item) == Family::reciprocal) {
    real = std::sqrt(factors_[item] / saving + 0.25) - 0.5;
  } else if (saving > 0 && linears_[item] != 0) {
    real = (std::log(saving) - log_factors_[item]) / log_ratios_[item];
  } else if (saving > 0) {
    // Powers are slow, so we skip them if an error 100 times that of the logarithms would change nothing.
    real = (pivot.log_saving - log_factors_[item]) / log_ratios_[item];
    const double doubt =
        -1e-13 * (1 + std::abs(pivot.log_saving) + std::abs(log_factors_[item])) / log_ratios_[item];
    const Count units = next_within(real - doubt, low, high);
    if (units == next_within(real + doubt, low, high)) return units;
  }
  return first_to_fail(low, high, std::min(next_within(real, low, high), high - 1), is_before);
}

}  // namespace coppice::allocate
