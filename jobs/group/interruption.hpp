#pragma once

#include "jobs/optimum/chain.hpp"

namespace coppice::group {

/// Gives up a step from deep inside it. The step catches it, and leaves its state as it was.
struct Interruption : std::exception {};

/// Counts the work, in about nanoseconds, and throws Interruption if the sitting is ending.
inline void spend(const Pace& pace, double work) {
  pace.count_work(work);
  if (pace.is_stopping()) throw Interruption();
}

}  // namespace coppice::group
