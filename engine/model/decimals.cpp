#include "engine/model/decimals.hpp"

#include <algorithm>
#include <cmath>

namespace coppice {

Rational decimal_dot(Terms terms, std::span<const double> point) {
  Rational sum;
  double whole = 0;  // a sum of whole numbers is exact while it stays small
  for (const auto [column, value] : terms) {
    const double times = point[column];
    if (times == 0) continue;
    if (value == std::trunc(value) && times == std::trunc(times) &&
        std::abs(whole) + std::abs(value * times) < 1e15) {
      whole += value * times;
    } else {
      sum += Rational::decimal(value) * Rational::decimal(times);
    }
  }
  return sum + Rational(whole);
}

Rational decimal_cost(const LinearModel& model, std::span<const double> point) {
  Rational sum = Rational::decimal(model.offset);
  for (int column = 0; column < model.column_count(); ++column) {
    if (model.cost[column] != 0 && point[column] != 0)
      sum += Rational::decimal(model.cost[column]) * Rational::decimal(point[column]);
  }
  return model.maximize ? -sum : sum;
}

Rational decimal_measure(const Milp& model, Terms terms) {
  Rational measure;
  for (const auto [column, value] : terms) {
    if (!model.is_integer(column)) return 0;
    measure = common_measure(measure, Rational::decimal(value));
  }
  return measure == 0 ? 1 : measure;
}

Rational exact_dot(std::span<const Rational> factors, std::span<const double> point) {
  Rational sum;
  for (std::size_t column = 0; column < factors.size(); ++column) {
    if (point[column] != 0) sum += factors[column] * Rational::decimal(point[column]);
  }
  return sum;
}

Proportional::Proportional(std::span<const Rational> exact) {
  constexpr double largest_whole = 1e11;
  Rational measure;
  Rational largest;
  for (const Rational& number : exact) {
    measure = common_measure(measure, number);
    largest = std::max(largest, number.abs());
  }
  if (measure > 0 && largest <= measure * Rational(largest_whole)) scale = 1 / measure;
  for (const Rational& number : exact) values.push_back(static_cast<double>(number * scale));
}

}  // namespace coppice
