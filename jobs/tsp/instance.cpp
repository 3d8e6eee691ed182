#include "jobs/tsp/instance.hpp"

namespace coppice::tsp {
namespace {

double nearest(double value) { return std::floor(value + 0.5); }

/// TSPLIB's lengths depend on its short value of pi.
double geo_length(const Point& one, const Point& other) {
  constexpr double short_pi = 3.141592;  // NOLINT(modernize-use-std-numbers)
  const auto radians = [](double degrees) { return short_pi * degrees / 180; };
  const Point a = degrees_of_geo(one);
  const Point b = degrees_of_geo(other);
  const double across = std::cos(radians(a.x) - radians(b.x));
  const double apart = std::cos(radians(a.y) - radians(b.y));
  const double together = std::cos(radians(a.y) + radians(b.y));
  const double cosine = 0.5 * ((1 + across) * apart - (1 - across) * together);
  return std::floor(6378.388 * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1);
}

/// The time that three motors take side by side. The first turns a full circle.
double turning_time(const Point& step, const Point& speed) {
  return nearest(100 * std::max({std::min(step.x, std::abs(step.x - 360)) / speed.x, step.y / speed.y,
                                 step.z / speed.z}));
}

}  // namespace

Point degrees_of_geo(const Point& point) {
  const auto degrees = [](double value) { return std::trunc(value) + 5 * (value - std::trunc(value)) / 3; };
  return {degrees(point.y), degrees(point.x)};
}

double Instance::length(int from, int to) const {
  if (from == to) return infinity;
  if (metric == Metric::matrix) return matrix[static_cast<std::size_t>(from) * size + to];
  const Point& a = points[std::min(from, to)];
  const Point& b = points[std::max(from, to)];
  const Point step{std::abs(a.x - b.x), std::abs(a.y - b.y), std::abs(a.z - b.z)};
  switch (metric) {
    case Metric::globe: return kilometres(a, b);
    case Metric::euclidean: return nearest(std::sqrt(squared_distance(a, b)));
    case Metric::ceiling: return std::ceil(std::sqrt(squared_distance(a, b)));
    case Metric::manhattan: return nearest(step.x + step.y + step.z);
    case Metric::maximum: return nearest(std::max({step.x, step.y, step.z}));
    case Metric::att: return std::ceil(std::sqrt(squared_distance(a, b) / 10));
    case Metric::geo: return geo_length(a, b);
    case Metric::xray1: return turning_time(step, {1, 1, 1});
    case Metric::xray2: return turning_time(step, {1.25, 1.5, 1.15});
    default: return std::sqrt(squared_distance(a, b));
  }
}

void Instance::finish() {
  double dearest = 0;
  if (metric == Metric::matrix) {
    for (int from = 0; from < size; ++from) {
      matrix[static_cast<std::size_t>(from) * size + from] = infinity;
      double longest = 0;
      for (int to = 0; to < size; ++to) {
        const double value = length(from, to);
        is_symmetric = is_symmetric && value == length(to, from);
        if (value != infinity) longest = std::max(longest, value);
      }
      dearest += longest;
    }
    resolution.add(matrix);
  } else {
    for (int to = 1; to < size; ++to) dearest = std::max(dearest, 4 * size * (length(0, to) + 1));
    if (metric == Metric::plane || metric == Metric::globe) resolution.set_real();
  }
  resolution.set_dearest(dearest);
}

}  // namespace coppice::tsp
