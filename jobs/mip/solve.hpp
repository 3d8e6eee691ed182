#pragma once

#include "jobs/job.hpp"

namespace coppice::mip {

/// `coppice solve`: mixed-integer linear programs.
JobKind solve_job();

}  // namespace coppice::mip
