#include "jobs/optimum/map.hpp"

namespace coppice {

void place_nodes(io::GraphDrawing& drawing, std::span<const Point> points, bool is_geographic) {
  double latitude = 0;
  for (const Point& point : points) latitude += point.y / static_cast<double>(points.size());
  const double stretch = is_geographic ? std::cos(latitude * std::numbers::pi / 180) : 1;
  for (const Point& point : points) {
    drawing.x.push_back(stretch * point.x);
    drawing.y.push_back(point.y);
  }
}

}  // namespace coppice
