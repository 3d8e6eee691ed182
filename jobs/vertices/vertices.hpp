#pragma once

#include "jobs/job.hpp"

namespace coppice::vertices {

JobKind vertices_job();

/// The job, with rows of more than so many nanoseconds shared among the ranks.
std::unique_ptr<Job> make_job(const JobRequest& request, double heavy_work);

}  // namespace coppice::vertices
