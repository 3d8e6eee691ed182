#pragma once

#include <span>
#include <vector>

#include "jobs/tsp/lengths.hpp"

namespace coppice::tsp {

/// Of a permutation, the longest first.
std::vector<std::vector<int>> cycles_of(std::span<const int> next);

/// Karp's patching: each cycle in turn joins the first by the cheapest exchange of two arcs. Empty if fixed
/// or missing arcs leave no exchange.
std::vector<int> patched_tour(const Lengths& lengths, std::span<const std::vector<int>> cycles);

}  // namespace coppice::tsp
