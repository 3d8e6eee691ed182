#pragma once

#include "jobs/job.hpp"

namespace coppice::sensitivity {

JobKind sensitivity_job();

}  // namespace coppice::sensitivity
