#pragma once

#include <optional>
#include <span>
#include <vector>

#include "jobs/sweep/envelope.hpp"
#include "jobs/sweep/rhs/family.hpp"

namespace coppice::sweep {

/// A pure integer family in exact arithmetic.
///
/// Its solutions can change only at the edges where a moving side passes a value that its row can take.
/// Between two such edges lies a cell, and one value of theta stands for all of it. That is how a search in
/// floating point settles an interval with an open end.
class Lattice {
 public:
  /// The family must outlive it.
  explicit Lattice(const Family& family);

  /// Where the point meets the rows that move, if it does anywhere, and its cost.
  [[nodiscard]] std::optional<Segment> segment_of(std::span<const double> point) const;

  /// The nearest edges on either side, or else the ends of [0, 1].
  [[nodiscard]] Edge previous(const Edge& edge) const;
  [[nodiscard]] Edge next(const Edge& edge) const;
  /// The value that stands for the cell between two neighbouring edges.
  static double representative(const Edge& from, const Edge& to);

 private:
  /// sign * row <= side + theta * change
  struct Side {
    int row = 0;
    int sign = 1;
    Rational side;
    Rational change;
    Rational spacing;  ///< of its edges
    Rational origin;   ///< one of them
  };

  const Family& family_;
  std::vector<Side> sides_;
  std::vector<const Indicator*> indicators_;  ///< per row
};

}  // namespace coppice::sweep
