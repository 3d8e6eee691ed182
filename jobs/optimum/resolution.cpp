#include "jobs/optimum/resolution.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace coppice {
namespace {

/// The rounding error that a bound near this cost may have.
double noise(double cost, double step) { return std::max(1e-4 * step, 1e-12 * std::abs(cost)); }

}  // namespace

void Resolution::add(double value) {
  if (units_ == 0 || std::isinf(value)) return;
  const auto is_whole = [](double number) {
    return std::abs(number - std::nearbyint(number)) <= 1e-15 * std::abs(number);
  };
  while (!is_whole(value * units_) && units_ <= 1e6) {
    units_ *= 10;
    divisor_ *= 10;
  }
  if (units_ > 1e6 || std::max(std::abs(value * units_), divisor_) > 1e15) return set_real();
  if (divisor_ != 1)
    divisor_ =
        static_cast<double>(std::gcd(static_cast<std::int64_t>(divisor_), std::llround(value * units_)));
}

void Resolution::add(std::span<const double> values) {
  for (const double value : values) add(value);
}

void Resolution::set_dearest(double cost) { ceiling_ = cost + 1 + 0.01 * std::abs(cost); }

double Resolution::step_at(double cost) const {
  const double step = units_ == 0 ? 0 : std::max(divisor_, 1.0) / units_;
  return is_exact_ || step >= 1e-11 * std::abs(cost) ? step : 0;
}

double Resolution::cutoff(double cost) const {
  if (cost == infinity) return ceiling_;
  const double step = step_at(cost);
  return step > 0 ? cost - step + noise(cost, step) : cost - 1e-10 * std::abs(cost);
}

double Resolution::tidy(double cost) const {
  return units_ > 0 && std::abs(cost * units_) < 1e15 ? std::nearbyint(cost * units_) / units_ + 0.0 : cost;
}

double Resolution::round_up(double bound) const {
  const double step = step_at(bound);
  return step > 0 ? tidy(std::ceil((bound - noise(bound, step)) / step) * step) : bound;
}

}  // namespace coppice
