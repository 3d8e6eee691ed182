#pragma once

#include "jobs/job.hpp"

namespace coppice::reliability {

/// `coppice reliability`: the probability that a network with failing links and nodes stays connected.
JobKind reliability_job();

}  // namespace coppice::reliability
