#pragma once

#include "jobs/job.hpp"

namespace coppice::schedule {

JobKind tardiness_job();
JobKind no_wait_job();
JobKind classify_job();
JobKind generate_job();

}  // namespace coppice::schedule
