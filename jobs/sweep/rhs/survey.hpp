#pragma once

#include <array>

#include "jobs/sweep/rhs/targets.hpp"

namespace coppice::sweep {

/// The least bound of any number of open subtrees, as a function of theta. It keeps one line for each strip
/// of a fixed grid.
class Survey {
 public:
  void add(const Prospect& prospect);
  /// Segments of bounds, wherever a subtree could beat the envelope. `lattice` is as for Targets.
  [[nodiscard]] Envelope bounds(const Envelope& envelope, const Lattice* lattice,
                                const mip::Objective& objective) const;

 private:
  static constexpr int strips = 128;

  struct Strip {
    double low = 1;  ///< the part that some subtree reaches
    double high = 0;
    double left = infinity;  ///< the line, at the ends of the whole strip
    double right = infinity;
  };

  std::array<Strip, strips> strips_;
};

}  // namespace coppice::sweep
