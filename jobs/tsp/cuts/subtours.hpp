#pragma once

#include "jobs/tsp/cuts/support.hpp"

namespace coppice::tsp {

/// Violated subtour cuts: components, runs of nodes, and what shrinking finds. With `is_exact`, also the
/// minimum cuts of the shrunk graph.
std::vector<Inequality> subtour_cuts(const Support& solution, bool is_exact);

/// For each first node, the run from it whose border is closest to `wanted`, if that is within `reach`.
std::vector<NodeSet> runs_near(const Support& solution, double wanted, double reach);

}  // namespace coppice::tsp
