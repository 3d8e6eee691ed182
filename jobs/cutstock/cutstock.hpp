#pragma once

#include "jobs/job.hpp"

namespace coppice::cutstock {

JobKind cutstock_job();

}  // namespace coppice::cutstock
