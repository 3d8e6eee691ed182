#pragma once

#include <vector>

#include "jobs/job.hpp"
#include "jobs/optimum/labels.hpp"

namespace coppice::schedule {

inline constexpr int most_jobs = 10'000;

/// Jobs for one machine, as they were read.
struct JobList {
  Labels names;
  std::vector<double> times;
  std::vector<double> dues;
  std::vector<double> weights;
};

/// A table, a count with a line for each job, or with --jobs an OR-Library file. Throws io::InputError.
JobList read_jobs(const JobRequest& request);

}  // namespace coppice::schedule
