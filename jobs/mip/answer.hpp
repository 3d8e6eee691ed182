#pragma once

// The keys of a solve's result, for every job that begins with one.

#include "jobs/job.hpp"
#include "jobs/mip/solver.hpp"

namespace coppice::mip {

Gauge gauge_of(const LinearModel& model, const Solver::Standing& standing);
/// A row for each plug-in that is on.
io::Table plugin_table(const Switches& switches, Statistics statistics);
io::Result report_solve(const LinearModel& model, const Solver::Standing& standing, bool has_ended);
/// As Job::check(). An optimal result may have the relative gap.
std::optional<std::string> check_solve(const LinearModel& model, double allowed_gap,
                                       const io::Result& result);

}  // namespace coppice::mip
