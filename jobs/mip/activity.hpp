#pragma once

#include <cmath>
#include <span>

#include "engine/model/sparse_matrix.hpp"

namespace coppice::mip {

/// The least value of a sum over a box, with the infinite terms counted apart.
struct LeastActivity {
  double finite = 0;
  int infinite = 0;
  double size = 0;  ///< of the terms, which limits the accuracy

  /// Of `sign` times the terms.
  LeastActivity(Terms terms, double sign, std::span<const double> lower, std::span<const double> upper) {
    for (const auto [column, value] : terms) {
      const double factor = sign * value;
      if (factor == 0) continue;
      const double bound = factor > 0 ? lower[column] : upper[column];
      if (std::isinf(bound)) {
        ++infinite;
      } else {
        finite += factor * bound;
        size += std::abs(factor * bound);
      }
    }
  }

  [[nodiscard]] double value() const { return infinite > 0 ? -infinity : finite; }
  [[nodiscard]] double error() const { return 1e-14 * size; }
  /// The least value of the other terms, given one term's factor and its cheaper bound.
  [[nodiscard]] double without(double factor, double bound) const {
    if (std::isinf(bound)) return infinite == 1 ? finite : -infinity;
    return infinite == 0 ? finite - factor * bound : -infinity;
  }
};

}  // namespace coppice::mip
