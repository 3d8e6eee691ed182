#pragma once

#include <vector>

#include "jobs/tsp/lengths.hpp"

namespace coppice::tsp {

struct Neighbour {
  int city = 0;
  double length = 0;
};

/// For each city, where a short tour may go next: the nearest first.
using Neighbours = std::vector<std::vector<Neighbour>>;

/// The nearest cities and, where there are coordinates, the nearest in each quadrant, which join clusters.
Neighbours near_neighbours(const Lengths& lengths);
/// From edges. In a symmetric instance they count for both ends.
Neighbours neighbours_by(const Lengths& lengths, std::span<const Edge> edges);
/// Each once, in no order of length.
std::vector<Edge> edges_of(const Neighbours& neighbours, bool is_symmetric, std::size_t most_per_city);

}  // namespace coppice::tsp
