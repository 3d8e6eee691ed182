#pragma once

#include "jobs/tsp/cuts/graph.hpp"
#include "jobs/tsp/cuts/subproblem.hpp"
#include "jobs/tsp/cuts/support.hpp"

namespace coppice::tsp {

/// The greedy tour on the heaviest edges of a solution. It is the solution, if that is a tour.
std::vector<int> rounded_tour(const Graph& graph, const Support& solution);

/// Local search from a tour, on the edges that the LP has.
void improve_tour(const Graph& graph, const Subproblem& node, std::span<const int> tour, int kicks,
                  std::uint64_t seed, const Board& board);

}  // namespace coppice::tsp
