#pragma once

#include "jobs/schedule/tardiness/question.hpp"

namespace coppice::schedule {

/// Whether the order has each job once, and the times and the cost are as stated.
std::optional<std::string> find_fault(const JobList& jobs, const io::Result& result);

}  // namespace coppice::schedule
