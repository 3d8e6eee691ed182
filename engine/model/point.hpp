#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>

namespace coppice {

/// On the globe, x is the longitude and y the latitude, in degrees.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;

  static auto fields(auto& self) { return std::tie(self.x, self.y, self.z); }
};

inline double squared_distance(const Point& a, const Point& b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

inline Point on_unit_sphere(const Point& place) {
  const double longitude = place.x * std::numbers::pi / 180;
  const double latitude = place.y * std::numbers::pi / 180;
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

/// Along a great circle of an Earth with the mean radius, for a chord of the unit sphere.
inline double kilometres_of_chord(double chord) {
  return 2 * 6371.0088 * std::asin(std::min(chord / 2, 1.0));
}

/// Between two places on the globe.
inline double kilometres(const Point& a, const Point& b) {
  return kilometres_of_chord(std::sqrt(squared_distance(on_unit_sphere(a), on_unit_sphere(b))));
}

}  // namespace coppice
