#pragma once

#include <memory>

#include "jobs/job.hpp"

namespace coppice {

/// The job of a request, ready to run. With --deterministic its trees go in turns, it hears its searches in
/// the order in which it started them, and it is not told how many workers or how much memory there are.
std::unique_ptr<Job> load_job(const JobKind& kind, JobRequest request);

}  // namespace coppice
