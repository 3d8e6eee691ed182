#pragma once

#include "jobs/job.hpp"

namespace coppice::reliability {

/// The network, and the curve if the result has one.
std::vector<io::Figure> draw(const JobRequest& request, const io::Result& result);

}  // namespace coppice::reliability
