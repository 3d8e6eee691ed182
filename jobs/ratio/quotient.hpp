#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/search/tree.hpp"
#include "jobs/mip/model_io.hpp"

namespace coppice::ratio {

/// The sizes of the least and of the greatest coefficient; 1 if there is none.
std::pair<double, double> spread_of(Terms terms);
/// The sum of the sizes of its terms, to which rounding errors are proportional.
double size_at(const mip::Expression& expression, std::span<const double> point);
double rough_value(const mip::Expression& expression, std::span<const double> point);

/// The best solution so far.
struct Incumbent {
  std::optional<Rational> value;
  std::vector<double> point;

  Gain merge(const Incumbent& other) {
    if (!other.value || (value && *value <= *other.value)) return Gain::none;
    *this = other;
    return Gain::major;
  }
  [[nodiscard]] double rough() const { return value ? static_cast<double>(*value) : infinity; }
  static auto fields(auto& self) { return std::tie(self.value, self.point); }
};

/// What the searches minimise: top / bottom, where the bottom is positive.
struct Quotient {
  mip::Expression top;
  mip::Expression bottom;
  /// Their values are whole multiples of these; 0 with a continuous column.
  Rational top_step;
  Rational bottom_step;

  Quotient() = default;
  Quotient(const Milp& model, mip::Expression numerator, mip::Expression denominator);

  [[nodiscard]] bool is_exact() const { return top_step != 0 && bottom_step != 0; }
  /// The same quotient, for the points at which this one's bottom is negative.
  [[nodiscard]] Quotient mirrored() const;
  /// It has no value unless the bottom is positive.
  [[nodiscard]] Incumbent rate(std::vector<double> point) const;

  /// Whether the step is so large that a row can tell any two values of the bottom apart.
  [[nodiscard]] bool has_coarse_bottom() const;
  /// The row of the bottom is written in multiples of this, so the solver's tolerance is a share of it.
  [[nodiscard]] Rational bottom_unit() const;
  /// Adds the row `low <= bottom <= high`.
  void confine(Milp& model, const Rational& low, const std::optional<Rational>& high = {}) const;
  /// Adds the row `top <= level bottom`.
  void keep_below(Milp& model, const Rational& level) const;

  /// The coefficients of `top - level bottom`, which is negative just where the quotient is below the level.
  [[nodiscard]] std::vector<Rational> costs_at(const Rational& level, int columns) const;
  [[nodiscard]] Rational constant_at(const Rational& level) const {
    return Rational::decimal(top.constant) - level * Rational::decimal(bottom.constant);
  }

  static auto fields(auto& self) { return std::tie(self.top, self.bottom, self.top_step, self.bottom_step); }
};

}  // namespace coppice::ratio
