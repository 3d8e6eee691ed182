#pragma once

#include "jobs/job.hpp"

namespace coppice::allocate {

JobKind allocate_job();

}  // namespace coppice::allocate
