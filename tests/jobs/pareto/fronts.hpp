#pragma once

// Models with several objectives, and their fronts by enumeration.

#include <numeric>
#include <set>

#include "tests/jobs/mip/brute_force.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::test::fronts {

using Point = std::vector<double>;
using Points = std::vector<Point>;

/// The model's own objective is not one of them. The first is maximised, the second minimised, and so on.
struct Case {
  LinearModel model;
  Points objectives;

  static double sign(std::size_t at) { return at % 2 == 0 ? -1 : 1; }
  static Point flipped(Point point) {
    for (std::size_t at = 0; at < point.size(); ++at) point[at] *= sign(at);
    return point;
  }

  [[nodiscard]] SimulatedJob job(Settings settings = {}) const {
    std::string rows;
    for (std::size_t at = 0; at < objectives.size(); ++at) {
      const std::string name = "goal" + std::to_string(at);
      settings["objective"] += (at == 0 ? "" : ",") + std::string(sign(at) < 0 ? "max:" : "min:") + name;
      rows += name + ": 0 x0";
      for (std::size_t column = 0; column < objectives[at].size(); ++column) {
        const double value = objectives[at][column];
        rows += (value < 0 ? " " : " +") + io::format_number(value) + " x" + std::to_string(column);
      }
      rows += " >= -inf\n";
    }
    std::string text = lp_text(model);
    return job_of("pareto", text.insert(text.find("Subject To\n") + 11, rows), settings);
  }

  /// All minimised, in order.
  [[nodiscard]] Points front() const {
    std::set<Point> outcomes;
    Point x(model.cost.size());
    enumerate(model, x, 0, [&](const Point& solution) {
      if (!is_feasible(model, solution)) return;
      Point values;
      for (const Point& costs : objectives)
        values.push_back(std::inner_product(costs.begin(), costs.end(), solution.begin(), 0.0));
      outcomes.insert(flipped(values));
    });
    Points kept;
    for (const Point& point : outcomes) {
      if (std::ranges::none_of(
              kept, [&](const Point& other) { return std::ranges::equal(other, point, std::less_equal()); }))
        kept.push_back(point);
    }
    return kept;
  }

  static Points found(const io::Result& result) {
    Points points = listed<Point>(result, "points");
    std::ranges::transform(points, points.begin(), flipped);
    return points;
  }
};

inline Case with_objectives(LinearModel model, Random& random, int count) {
  Case made{std::move(model), Points(count)};
  const int range = std::array{2, 9, 300}[random.below(3)];
  for (Point& costs : made.objectives) {
    const double unit = random.chance(0.3) ? 0.25 : 1;
    for (int column = 0; column < made.model.column_count(); ++column)
      costs.push_back(unit * random.between(-range, range));
  }
  return made;
}

/// General integers and logic, which only solves can search.
inline Case general_case(std::uint64_t seed, int objectives) {
  Random random(~seed);
  return with_objectives(random_model(seed, {.logic = seed % 3 == 0, .points = 200}), random, objectives);
}

/// 0-1 columns and few rows, for slabs.
inline Case binary_case(std::uint64_t seed, int objectives, int items) {
  Random random(seed);
  LinearModel model;
  Point anchor;
  for (int item = 0; item < items; ++item) {
    model.add_column(0, 0, 1, true);
    anchor.push_back(random.below(2));
  }
  for (int rows = random.between(1, 3); rows > 0; --rows) add_random_row(model, random, anchor);
  return with_objectives(std::move(model), random, objectives);
}

inline double weighted(const Point& weights, const Point& point) {
  return std::inner_product(weights.begin(), weights.end(), point.begin(), 0.0);
}

inline double least_weighted(const Point& weights, const Points& points) {
  double least = infinity;
  for (const Point& point : points) least = std::min(least, weighted(weights, point));
  return least;
}

}  // namespace coppice::test::fronts
