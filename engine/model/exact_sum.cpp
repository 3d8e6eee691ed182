#include "engine/model/exact_sum.hpp"

#include <algorithm>

namespace coppice {

void ExactSum::add(Scaled number) {
  add(static_cast<std::uint64_t>(std::ldexp(number.mantissa(), 53)), number.exponent() - 53);
}

void ExactSum::add(std::uint64_t whole, std::int64_t exponent) {
  const auto shift = static_cast<unsigned>(exponent & 31);
  add_at(exponent >> 5, (whole & UINT32_MAX) << shift);
  add_at((exponent >> 5) + 1, (whole >> 32) << shift);
}

/// The value must be under 2^63.
void ExactSum::add_at(std::int64_t place, std::uint64_t value) {
  auto digit = std::ranges::lower_bound(digits_, place, {}, &Digit::place);
  for (; value != 0; value >>= 32, ++place, ++digit) {
    if (digit == digits_.end() || digit->place != place) digit = digits_.insert(digit, {place, 0});
    value += digit->value;
    digit->value = static_cast<std::uint32_t>(value);
  }
}

void ExactSum::merge(const ExactSum& other) {
  for (const auto& [place, value] : other.digits_) add_at(place, value);
}

Scaled ExactSum::total() const {
  if (digits_.empty()) return {};
  const std::int64_t top = digits_.back().place;
  long double sum = 0;
  for (const auto& [place, value] : digits_) {
    if (place > top - 4)
      sum += std::ldexp(static_cast<long double>(value), static_cast<int>(32 * (place - top)));
  }
  return Scaled(static_cast<double>(sum), 32 * top);
}

}  // namespace coppice
