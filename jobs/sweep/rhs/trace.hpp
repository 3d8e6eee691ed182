#pragma once

#include <span>
#include <vector>

#include "engine/relax/lp.hpp"
#include "jobs/sweep/envelope.hpp"
#include "jobs/sweep/rhs/family.hpp"

namespace coppice::sweep {

struct Trace {
  std::vector<Segment> segments;
  bool is_whole = false;  ///< no LP failed or was interrupted
};

/// The best continuous columns for the point's discrete choices, at every theta where there are any. Their
/// cost is convex in theta, so the LP is solved where the tangents cross until they meet the chords.
///
/// With `has_ray` any solution shows that the model is unbounded.
Trace trace(const Family& family, std::span<const double> point, bool has_ray, const Interrupt& interrupt);

}  // namespace coppice::sweep
