#pragma once

#include "jobs/job.hpp"

namespace coppice::group {

JobKind group_job();

}  // namespace coppice::group
