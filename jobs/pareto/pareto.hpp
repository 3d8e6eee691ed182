#pragma once

#include "jobs/job.hpp"

namespace coppice::pareto {

JobKind pareto_job();

}  // namespace coppice::pareto
