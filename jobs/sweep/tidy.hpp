#pragma once

#include "jobs/sweep/envelope.hpp"

namespace coppice::sweep {

/// Both are 0 in exact arithmetic.
struct Noise {
  double theta = 0;
  double relative_cost = 0;
};

/// The same envelope, up to the noise, in as few pieces as its segments allow. A corner where two pieces cost
/// the same goes to the later one.
Envelope tidied(const Envelope& envelope, const Noise& noise);

}  // namespace coppice::sweep
