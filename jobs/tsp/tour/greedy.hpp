#pragma once

#include <span>
#include <vector>

#include "jobs/tsp/lengths.hpp"

namespace coppice::tsp {

/// Takes the fixed edges and then, in their order, each of these that still fits. The paths that are left are
/// joined, each to the nearest.
std::vector<int> greedy_tour(const Lengths& lengths, std::span<const Edge> wanted);

}  // namespace coppice::tsp
