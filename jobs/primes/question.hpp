#pragma once

#include "engine/model/linear_model.hpp"
#include "jobs/job.hpp"
#include "jobs/primes/system.hpp"

namespace coppice::primes {

/// A model, its normal form, and the way back.
struct Question {
  LinearModel model;
  System system;
  std::vector<int> columns;        ///< the model's for each of the system's; fixed ones have none
  std::vector<std::uint8_t> base;  ///< the model's point where the system's is 0
  Wide base_cost = 0;
  Integer units = 1;  ///< how many of the system's costs make one of the model's

  [[nodiscard]] double objective_at(Wide cost) const {
    return model.sign() * quotient(integer_of(base_cost + cost), units) + 0.0;
  }
};

/// Both throw io::InputError.
Ordering ordering_of(const Options& options);
Question read_question(const JobRequest& request);

}  // namespace coppice::primes
