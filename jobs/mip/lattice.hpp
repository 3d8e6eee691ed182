#pragma once

#include <cmath>
#include <cstdint>
#include <numeric>
#include <ranges>

namespace coppice::mip {

/// The greatest step of which all the numbers are whole multiples, if they have at most six decimals.
/// Otherwise 0.
template <std::ranges::range Numbers>
double common_step(const Numbers& numbers) {
  double scale = 1;
  const auto is_whole = [&](double number) {
    return std::abs(number * scale - std::nearbyint(number * scale)) <= 4e-16 * std::abs(number * scale);
  };
  for (const double number : numbers) {
    while (!is_whole(number)) {
      scale *= 10;
      if (scale > 1e6) return 0;
    }
  }
  std::int64_t divisor = 0;
  for (const double number : numbers) {
    if (std::abs(number * scale) > 1e14) return 0;
    divisor = std::gcd(divisor, std::llround(number * scale));
  }
  return static_cast<double>(divisor) / scale;
}

}  // namespace coppice::mip
