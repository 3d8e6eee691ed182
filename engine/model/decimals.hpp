#pragma once

// A linear model's numbers as their author wrote them; see Rational::decimal.

#include <span>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "engine/model/rational.hpp"

namespace coppice {

Rational decimal_dot(Terms terms, std::span<const double> point);
/// As a minimisation, with the offset.
Rational decimal_cost(const LinearModel& model, std::span<const double> point);
/// The step between the values that a sum of integers can take. 0 if it has a continuous column.
Rational decimal_measure(const Milp& model, Terms terms);
Rational exact_dot(std::span<const Rational> factors, std::span<const double> point);

/// Numbers for a solver in floating point, in the same proportion. They are whole if they then stay small
/// enough for it to tell any two sums apart, and otherwise the nearest doubles.
struct Proportional {
  explicit Proportional(std::span<const Rational> exact);

  std::vector<double> values;
  Rational scale = 1;  ///< what they were multiplied by
};

}  // namespace coppice
