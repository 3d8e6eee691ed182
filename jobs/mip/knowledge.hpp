#pragma once

#include <cstdint>
#include <vector>

#include "engine/search/tree.hpp"

namespace coppice::mip {

/// The mean rise of the objective per unit by which one side of a branching moved a column.
struct Pseudocost {
  int side = 0;  ///< 2 column, plus 1 for the up side
  std::uint32_t count = 0;
  double mean = 0;

  static auto fields(auto& self) { return std::tie(self.side, self.count, self.mean); }
};

/// Both lists go by side. Of two records of a side the one with more observations stays, which makes the
/// merge idempotent.
Gain merge_pseudocosts(std::vector<Pseudocost>& pseudocosts, std::span<const Pseudocost> others);

/// What the workers of a solve share.
struct Knowledge {
  /// Of the incumbent, as a minimisation. Minus infinity once the model is known to be unbounded; the
  /// solution is then any feasible one.
  double cost = infinity;
  std::vector<double> solution;  ///< in the columns of the original model
  double root_bound = -infinity;
  std::vector<Pseudocost> pseudocosts;

  Gain merge(const Knowledge& other);
  static auto fields(auto& self) {
    return std::tie(self.cost, self.solution, self.root_bound, self.pseudocosts);
  }
};

}  // namespace coppice::mip
