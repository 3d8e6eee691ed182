#pragma once

#include <optional>
#include <span>
#include <vector>

#include "jobs/mip/cuts/separators.hpp"

namespace coppice::mip {

/// One side of a row as a 0-1 knapsack with positive weights. Its other columns are at their cheaper bounds.
struct Knapsack {
  struct Item {
    int literal = 0;
    double weight = 0;
    double value = 0;  ///< at the point
  };

  std::vector<Item> fractional;  ///< by falling value
  std::vector<Item> ones;
  std::vector<Item> zeros;
  double capacity = 0;  ///< what the ones leave, with the tolerance

  /// Makes an inequality with these whole coefficients for the first fractional items, and lifts the others
  /// into it one by one, as Peled describes (paper 28): the other fractional ones up, the ones down, and the
  /// zeros up. The side and each coefficient come from an exact table. None if it is not violated.
  [[nodiscard]] std::optional<Cut> lift(std::span<const int> coefficients) const;
};

/// Those of the model's rows that have fractional items and are no mere count.
std::vector<Knapsack> knapsacks_at(const Separation& at);

}  // namespace coppice::mip
