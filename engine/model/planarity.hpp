#pragma once

#include <utility>
#include <vector>

namespace coppice {

/// Whether the graph can be drawn without crossings. Edges may repeat, but there must be no loop.
bool is_planar(int nodes, const std::vector<std::pair<int, int>>& edges);

}  // namespace coppice
