#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/base/random.hpp"

namespace coppice::schedule {

enum class SourceKind : std::uint8_t { partition, knapsack, triples, path };

/// An instance of the NP-complete problem that a reduction starts from.
struct Source {
  std::vector<std::int64_t> numbers;
  std::int64_t target = 0;                ///< the sum of the subset, or of each triple
  std::vector<std::vector<bool>> arcs{};  ///< of a graph, as a matrix

  /// If the answer is yes: all items, the chosen ones first; or the triples in turn; or the path. Otherwise
  /// empty.
  std::vector<int> witness{};
  int chosen = 0;
  std::vector<bool>
      sides{};  ///< if a graph has no path: every arc joins its two sides, and one has two nodes more
};

/// A random one with a planted solution, or with a reason why there is none: the numbers are even and the
/// target is odd; four numbers are 1 over a multiple of 4, and the others and the target are such multiples;
/// or see `sides`. `size` counts the items, triples or nodes, and is at least 3.
Source random_source(SourceKind kind, int size, int largest, bool is_yes, Random& random);

}  // namespace coppice::schedule
