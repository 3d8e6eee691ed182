#pragma once

#include <optional>

#include "jobs/ratio/quotient.hpp"

namespace coppice::ratio {

struct Question {
  LinearModel model;
  mip::Expression numerator;
  mip::Expression denominator;
  double sign = 1;    ///< -1 for the greatest quotient
  Quotient quotient;  ///< with that sign
  std::optional<Rational> min_denominator;
};

void check_options(const Options& options);
bool wants_tree(const Options& options);
/// Throws io::InputError.
Question read_question(const JobRequest& request);

}  // namespace coppice::ratio
