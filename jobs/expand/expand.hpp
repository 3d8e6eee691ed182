#pragma once

#include "jobs/job.hpp"

namespace coppice::expand {

JobKind expand_job();

}  // namespace coppice::expand
