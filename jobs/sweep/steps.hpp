#pragma once

#include <string>

#include "jobs/job.hpp"
#include "jobs/sweep/direction.hpp"
#include "jobs/sweep/envelope.hpp"

namespace coppice::sweep {

struct Standing {
  Envelope envelope;  ///< of solutions
  Envelope bounds;    ///< the envelope is proved wherever none of these lies under it
  bool has_ended = false;
};

Gauge gauge_at_zero(const LinearModel& model, const Standing& standing);
/// All keys of a sweep's result.
io::Result report_steps(const LinearModel& model, const Direction& direction, const Standing& standing);

}  // namespace coppice::sweep
