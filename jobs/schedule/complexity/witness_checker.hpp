#pragma once

#include "jobs/schedule/complexity/problem.hpp"

namespace coppice::schedule {

/// Of a generated instance. If the answer is yes: whether the schedule is feasible for the jobs and within
/// the threshold. If it is no: whether the source has one of the obstacles that rule a solution out.
std::optional<std::string> fault_in_generated(const Problem& problem, const io::Result& result);

}  // namespace coppice::schedule
