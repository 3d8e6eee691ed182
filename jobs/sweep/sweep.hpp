#pragma once

#include "jobs/job.hpp"

namespace coppice::sweep {

JobKind sweep_job();

}  // namespace coppice::sweep
