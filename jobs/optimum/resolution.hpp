#pragma once

#include <span>
#include <tuple>

#include "engine/base/numbers.hpp"

namespace coppice {

/// How finely sums of a problem's numbers can differ, and so how close a bound must come to prove a solution.
///
/// Whole numbers and those of up to six decimals are compared exactly, while a sum has up to 11 digits.
/// Otherwise a solution counts as optimal within one part in 10^10.
class Resolution {
 public:
  /// Notes a number of which costs are sums. Infinity is ignored.
  void add(double value);
  void add(std::span<const double> values);
  /// For costs that are not listed, and may be any real number.
  void set_real() { units_ = 0; }
  /// For whole costs of up to 15 digits, where a search can do without bounds that close the gap.
  void set_exact() { is_exact_ = true; }
  /// No solution costs more than this.
  void set_dearest(double cost);

  /// A bound of at least this shows that nothing is better than `cost`, which is infinity while there is no
  /// solution.
  [[nodiscard]] double cutoff(double cost) const;
  [[nodiscard]] double ceiling() const { return ceiling_; }
  /// A sum without its rounding noise.
  [[nodiscard]] double tidy(double cost) const;
  /// The least cost that a bound allows.
  [[nodiscard]] double round_up(double bound) const;
  /// The power of ten that makes all numbers whole, or 0 if none does.
  [[nodiscard]] double units() const { return units_; }

  static auto fields(auto& self) {
    return std::tie(self.units_, self.divisor_, self.ceiling_, self.is_exact_);
  }

 private:
  /// 0 if costs of this size are not compared exactly.
  [[nodiscard]] double step_at(double cost) const;

  double units_ = 1;
  double divisor_ = 0;  ///< the greatest common one, in units
  double ceiling_ = infinity;
  bool is_exact_ = false;
};

}  // namespace coppice
