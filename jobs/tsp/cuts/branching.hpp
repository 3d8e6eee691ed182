#pragma once

#include <array>
#include <optional>

#include "jobs/tsp/cuts/relaxation.hpp"

namespace coppice::tsp {

/// Splits a subproblem by an edge, or by whether a tour crosses the border of a set twice or more often.
/// Strong branching chooses. The more promising part comes last. None if no column is free.
std::optional<std::array<Subproblem, 2>> branch(const Graph& graph, Subproblem node, const Support* solution,
                                                double cutoff, const Interrupt& interrupt);

}  // namespace coppice::tsp
