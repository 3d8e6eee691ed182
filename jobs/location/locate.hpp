#pragma once

#include "jobs/job.hpp"

namespace coppice::location {

JobKind locate_job();

}  // namespace coppice::location
