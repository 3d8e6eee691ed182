#pragma once

#include "jobs/job.hpp"

namespace coppice::tsp {

JobKind tsp_job();

}  // namespace coppice::tsp
