#pragma once

#include <memory>

#include "jobs/job.hpp"

namespace coppice::ratio {

/// Throws io::InputError.
std::unique_ptr<Job> make_plan(const JobRequest& request);

}  // namespace coppice::ratio
