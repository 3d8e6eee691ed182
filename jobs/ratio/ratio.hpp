#pragma once

#include "jobs/job.hpp"

namespace coppice::ratio {

JobKind ratio_job();

}  // namespace coppice::ratio
