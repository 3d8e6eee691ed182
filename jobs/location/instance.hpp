#pragma once

#include <vector>

#include "engine/model/point.hpp"
#include "jobs/optimum/resolution.hpp"

namespace coppice::location {

/// Open from 1 to `most_open` sites, and serve each customer from one of them, at the least cost.
struct Instance {
  int sites = 0;
  int customers = 0;
  int most_open = 0;
  std::vector<double> opening;
  std::vector<double> matrix;  ///< site by site; infinity where a site cannot serve a customer

  // Without a matrix, serving costs the demand times the distance.
  std::vector<Point> site_points;
  std::vector<Point> customer_points;
  std::vector<double> demands;
  bool is_geographic = false;

  Resolution resolution;

  [[nodiscard]] double cost(int site, int customer) const {
    if (!matrix.empty()) return matrix[static_cast<std::size_t>(site) * customers + customer];
    const Point& from = site_points[site];
    const Point& to = customer_points[customer];
    return demands[customer] * (is_geographic ? kilometres(from, to) : std::sqrt(squared_distance(from, to)));
  }
  /// Once the costs are there: finds the resolution.
  void finish();

  static auto fields(auto& self) {
    return std::tie(self.sites, self.customers, self.most_open, self.opening, self.matrix, self.site_points,
                    self.customer_points, self.demands, self.is_geographic, self.resolution);
  }
};

}  // namespace coppice::location
