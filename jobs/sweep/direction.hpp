#pragma once

#include <vector>

#include "engine/model/linear_model.hpp"
#include "engine/model/rational.hpp"
#include "jobs/job.hpp"

namespace coppice::sweep {

/// What is added to the model from theta = 0 to theta = 1. Either the sides move, or the costs do.
struct Direction {
  bool moves_costs = false;
  std::vector<Rational> lower;  ///< per row
  std::vector<Rational> upper;
  std::vector<Rational> cost;  ///< per column, in the model's own sense
};

/// From --rhs-scale, --rhs or --cost. Throws io::InputError.
Direction read_direction(const JobRequest& request, const LinearModel& model);
void check_options(const Options& options);

}  // namespace coppice::sweep
