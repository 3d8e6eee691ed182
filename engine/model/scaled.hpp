#pragma once

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstdint>
#include <tuple>

namespace coppice {

/// A number that is not negative, with a double's digits and an exponent that never underflows.
class Scaled {
 public:
  Scaled() = default;
  /// value * 2^exponent
  explicit Scaled(double value, std::int64_t exponent = 0) {
    int more = 0;
    mantissa_ = std::frexp(value, &more);
    exponent_ = value == 0 ? 0 : exponent + more;
  }

  /// 0, or in [0.5, 1).
  [[nodiscard]] double mantissa() const { return mantissa_; }
  [[nodiscard]] std::int64_t exponent() const { return exponent_; }
  [[nodiscard]] bool is_zero() const { return mantissa_ == 0; }
  /// Whether value() has all of its digits.
  [[nodiscard]] bool fits_double() const { return exponent_ > -1020; }
  [[nodiscard]] double value() const { return shifted(0); }

  friend Scaled operator*(Scaled a, Scaled b) {
    return Scaled(a.mantissa_ * b.mantissa_, a.exponent_ + b.exponent_);
  }
  friend Scaled operator/(Scaled a, Scaled b) {
    return Scaled(a.mantissa_ / b.mantissa_, a.exponent_ - b.exponent_);
  }
  friend Scaled operator+(Scaled a, Scaled b) {
    const std::int64_t common = std::max(a, b).exponent_;
    return Scaled(a.shifted(-common) + b.shifted(-common), common);
  }
  /// 0 if b is the larger.
  friend Scaled operator-(Scaled a, Scaled b) {
    return b < a ? Scaled(a.mantissa_ - b.shifted(-a.exponent_), a.exponent_) : Scaled();
  }
  friend Scaled sqrt(Scaled a) {
    return Scaled(std::sqrt(a.mantissa_ * ((a.exponent_ & 1) != 0 ? 2 : 1)), a.exponent_ >> 1);
  }
  friend std::partial_ordering operator<=>(Scaled a, Scaled b) {
    if (a.is_zero() || b.is_zero() || a.exponent_ == b.exponent_) return a.mantissa_ <=> b.mantissa_;
    return a.exponent_ <=> b.exponent_;
  }
  bool operator==(const Scaled&) const = default;

  static auto fields(auto& self) { return std::tie(self.mantissa_, self.exponent_); }

 private:
  [[nodiscard]] double shifted(std::int64_t by) const {
    return std::ldexp(mantissa_, static_cast<int>(std::clamp<std::int64_t>(exponent_ + by, -4000, 4000)));
  }

  double mantissa_ = 0;
  std::int64_t exponent_ = 0;
};

}  // namespace coppice
