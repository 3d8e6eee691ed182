#pragma once

#include "jobs/expand/instance.hpp"
#include "jobs/job.hpp"
#include "jobs/optimum/labels.hpp"

namespace coppice::expand {

struct Question {
  Instance instance;
  Labels nodes;
  std::vector<int> in_file_order;  ///< the links; a result numbers them from 1 in this order
  double budget = 0;               ///< as it was given
};

/// Throws io::InputError.
Question read_question(const JobRequest& request);

}  // namespace coppice::expand
