#pragma once

// Small random models, and their optima by enumeration. Nothing here uses the solver or its checker.

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "engine/base/random.hpp"
#include "engine/model/linear_model.hpp"
#include "io/text/words.hpp"
#include "tests/effort.hpp"

namespace coppice::test {

inline bool is_feasible(const LinearModel& model, const std::vector<double>& x) {
  constexpr double eps = 1e-9;
  for (int column = 0; column < model.column_count(); ++column) {
    const bool is_off = std::abs(x[column]) < eps && std::ranges::count(model.semicontinuous, column) > 0;
    if (!is_off && (x[column] < model.lower[column] - eps || x[column] > model.upper[column] + eps))
      return false;
  }
  for (int row = 0; row < model.row_count(); ++row) {
    const auto indicator = std::ranges::find(model.indicators, row, &Indicator::row);
    if (indicator != model.indicators.end() && (x[indicator->column] > 0.5) != indicator->when) continue;
    const double activity = dot(model.rows[row], x);
    if (activity < model.row_lower[row] - eps || activity > model.row_upper[row] + eps) return false;
  }
  for (const auto& [type, columns] : model.sets) {
    for (int one = 0; one < count_of(columns); ++one) {
      for (int other = one + type; other < count_of(columns); ++other) {
        if (std::abs(x[columns[one]]) > eps && std::abs(x[columns[other]]) > eps) return false;
      }
    }
  }
  return true;
}

/// With the integers given, the feasible set of the first two columns is a union of polygons whose edges lie
/// on rows, bounds and axes. So the optimum is where two such lines cross.
inline double least_over_two_columns(const LinearModel& model, std::vector<double> x) {
  x[0] = x[1] = 0;
  std::vector<std::array<double, 3>> lines{{1, 0, 0}, {1, 0, model.lower[0]}, {1, 0, model.upper[0]},
                                           {0, 1, 0}, {0, 1, model.lower[1]}, {0, 1, model.upper[1]}};
  for (int row = 0; row < model.row_count(); ++row) {
    std::array<double, 2> factors{};
    for (const auto [column, value] : model.rows[row]) {
      if (column < 2) factors[column] = value;
    }
    for (const double side : {model.row_lower[row], model.row_upper[row]}) {
      if (std::isfinite(side)) lines.push_back({factors[0], factors[1], side - dot(model.rows[row], x)});
    }
  }
  double least = infinity;
  for (const auto& [a, b, c] : lines) {
    for (const auto& [d, e, f] : lines) {
      if (a * e - b * d <= 0) continue;
      x[0] = (c * e - b * f) / (a * e - b * d);
      x[1] = (a * f - c * d) / (a * e - b * d);
      const double cost = model.sign() * model.cost_of(x);
      if (cost < least && is_feasible(model, x)) least = cost;
    }
  }
  return least;
}

/// Calls visit(point) for each choice of the integers from `column` on.
template <class Visit>
void enumerate(const LinearModel& model, std::vector<double>& x, int column, const Visit& visit) {
  if (column == model.column_count()) return visit(x);
  if (!model.is_integer(column)) return enumerate(model, x, column + 1, visit);
  const auto lower = static_cast<int>(model.lower[column]);
  const auto upper = static_cast<int>(model.upper[column]);
  const bool is_semi = std::ranges::count(model.semicontinuous, column) > 0;
  for (int value = std::min(lower, 0); value <= std::max(upper, 0); ++value) {
    if ((value < lower || value > upper) && (!is_semi || value != 0)) continue;
    x[column] = value;
    enumerate(model, x, column + 1, visit);
  }
}

/// As a minimisation; infinity if there is no solution. Either no column is continuous, or just the first
/// two.
inline double least_cost(const LinearModel& model) {
  double least = infinity;
  std::vector<double> x(model.cost.size());
  enumerate(model, x, 0, [&](const std::vector<double>& point) {
    if (!model.is_integer(0)) {
      least = std::min(least, least_over_two_columns(model, point));
    } else if (is_feasible(model, point)) {
      least = std::min(least, model.sign() * model.cost_of(point));
    }
  });
  return least;
}

struct Recipe {
  bool continuous = false;
  bool logic = false;  ///< sets, indicators and semi-continuous columns
  double points = 300;
};

inline void add_random_row(LinearModel& model, Random& random, const std::vector<double>& anchor) {
  const int style = random.below(5);
  const double density = std::array{0.25, 0.5, 1.0}[random.below(3)];
  std::vector<Term> terms;
  double largest = 1;
  for (int column = 0; column < model.column_count(); ++column) {
    const std::array<double, 5> values{1, random.chance(0.5) ? 1.0 : -1.0, random.between(-9, 9) / 2.0,
                                       1.0 * random.between(1, 60), random.chance(0.2) ? -100.0 : 2.0};
    if (values[style] == 0 || !random.chance(density)) continue;
    terms.push_back({column, values[style]});
    largest = std::max(largest, std::abs(values[style]));
  }
  const double activity = dot(terms, anchor);
  const auto slack = [&] { return random.between(-1, 2 * static_cast<int>(largest)) / 2.0; };
  const int relation = random.below(6);
  if (relation == 0) return model.add_row(terms, activity, activity);
  if (relation == 1) return model.add_row(terms, activity - std::abs(slack()), activity + std::abs(slack()));
  relation == 2 ? model.add_row(terms, activity - slack(), infinity)
                : model.add_row(terms, -infinity, activity + slack());
}

inline void add_random_logic(LinearModel& model, Random& random) {
  for (int column = 0; column < model.column_count(); ++column) {
    if (model.lower[column] != 0 && random.chance(0.5)) model.semicontinuous.push_back(column);
  }
  for (int row = 0; row < model.row_count(); ++row) {
    const int column = random.below(model.column_count());
    if (model.is_integer(column) && model.lower[column] == 0 && model.upper[column] == 1) {
      model.indicators.push_back({row, column, random.chance(0.5)});
    }
  }
  while (random.chance(0.5)) {
    OrderedSet& set = model.sets.emplace_back(OrderedSet{random.between(1, 2), {}});
    for (int column = random.below(2); column < model.column_count(); column += random.between(1, 3)) {
      set.columns.push_back(column);
    }
  }
}

inline LinearModel random_model(std::uint64_t seed, const Recipe& recipe) {
  Random random(seed);
  LinearModel model;
  model.maximize = random.chance(0.5);
  model.offset = random.between(-5, 5);
  const double cost_unit = std::array{1.0, 1.0, 0.25, 1.0 / 7}[random.below(4)];
  std::vector<double> anchor;
  for (double points = 1; points < recipe.points;) {
    const bool whole = !recipe.continuous || anchor.size() >= 2;
    const int lower = std::array{0, 0, 0, 0, -3, 2}[random.below(6)];
    const int width = whole ? std::array{1, 1, 1, 1, 2, 5, 0}[random.below(7)] : random.between(1, 30);
    model.add_column(cost_unit * random.between(-20, 20), lower, lower + width, whole);
    anchor.push_back(random.between(lower, lower + width));
    points *= whole ? width + 1 : 1;
  }
  for (int rows = random.between(1, 6); rows > 0; --rows) add_random_row(model, random, anchor);
  if (recipe.logic) add_random_logic(model, random);
  return model;
}

inline std::string lp_text(const LinearModel& model) {
  const auto name = [](int column) { return " x" + std::to_string(column); };
  const auto number = [](double value) { return (value < 0 ? " " : " +") + io::format_number(value); };
  std::string text = (model.maximize ? "Maximize\n" : "Minimize\n") + number(model.offset);
  for (int column = 0; column < model.column_count(); ++column)
    text += number(model.cost[column]) + name(column);
  text += "\nSubject To\n";
  for (int row = 0; row < model.row_count(); ++row) {
    text += "r" + std::to_string(row) + ":";
    for (const Indicator& indicator : model.indicators) {
      if (indicator.row == row) text += name(indicator.column) + (indicator.when ? " = 1 ->" : " = 0 ->");
    }
    text += number(model.row_lower[row]) + " <= 0 x0";
    for (const auto [column, value] : model.rows[row]) text += number(value) + name(column);
    text += " <=" + number(model.row_upper[row]) + "\n";
  }
  for (int column = 0; column < model.column_count(); ++column) {
    text += "Bounds\n" + number(model.lower[column]) + " <=" + name(column) +
            " <=" + number(model.upper[column]) + "\n";
    if (model.is_integer(column)) text += "Generals\n" + name(column) + "\n";
  }
  for (const int column : model.semicontinuous) text += "Semi-Continuous\n" + name(column) + "\n";
  for (const auto& [type, columns] : model.sets) {
    text += "SOS\n S" + std::to_string(type) + "::";
    for (int at = 0; at < count_of(columns); ++at) text += name(columns[at]) + ":" + std::to_string(at);
    text += "\n";
  }
  return text + "End\n";
}

}  // namespace coppice::test
