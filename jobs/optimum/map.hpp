#pragma once

#include <span>

#include "engine/model/point.hpp"
#include "io/report/figure.hpp"

namespace coppice {

/// Puts the nodes of a drawing at the points. The globe is flattened around their mean latitude.
void place_nodes(io::GraphDrawing& drawing, std::span<const Point> points, bool is_geographic);

}  // namespace coppice
