#pragma once

#include <string>
#include <vector>

#include "jobs/job.hpp"
#include "jobs/optimum/labels.hpp"

namespace coppice::schedule {

/// Each job passes all machines in their order.
struct FlowShop {
  Labels jobs;
  std::vector<std::string> machines;
  std::vector<std::vector<double>> times;  ///< job by job
};

/// A table with a row for each job, or a file of Taillard's or of the OR-Library. Throws io::InputError.
FlowShop read_flow_shop(const JobRequest& request);

/// Whether the order has each job once, no two jobs meet on a machine, and the makespan is as stated.
std::optional<std::string> find_fault(const FlowShop& shop, const io::Result& result);

}  // namespace coppice::schedule
