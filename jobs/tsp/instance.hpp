#pragma once

#include <cstdint>
#include <vector>

#include "engine/model/point.hpp"
#include "jobs/optimum/resolution.hpp"

namespace coppice::tsp {

/// All but the first three are TSPLIB's, and give whole numbers.
enum class Metric : std::uint8_t {
  matrix,
  plane,
  globe,
  euclidean,
  ceiling,
  manhattan,
  maximum,
  att,
  geo,  ///< x is the latitude, as degrees.minutes
  xray1,
  xray2,
};

struct Edge {
  int from = 0;
  int to = 0;

  bool operator==(const Edge&) const = default;
  bool operator<(const Edge& other) const { return from != other.from ? from < other.from : to < other.to; }
  static auto fields(auto& self) { return std::tie(self.from, self.to); }
};

inline Edge undirected(int one, int other) { return one < other ? Edge{one, other} : Edge{other, one}; }

/// Cities are numbered from 0. A length of infinity is a missing edge.
struct Instance {
  int size = 0;
  Metric metric = Metric::matrix;
  std::vector<Point> points;
  std::vector<double> matrix;  ///< row by row
  std::vector<Edge> fixed;     ///< they form paths, or a whole tour
  bool is_symmetric = true;
  Resolution resolution;

  /// Infinity from a city to itself.
  [[nodiscard]] double length(int from, int to) const;
  /// Once the lengths are there: clears the diagonal, and finds the symmetry and the resolution.
  void finish();

  static auto fields(auto& self) {
    return std::tie(self.size, self.metric, self.points, self.matrix, self.fixed, self.is_symmetric,
                    self.resolution);
  }
};

/// The longitude and latitude, in degrees, of a point of the metric `geo`.
Point degrees_of_geo(const Point& point);

}  // namespace coppice::tsp
