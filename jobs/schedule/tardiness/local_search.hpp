#pragma once

#include "engine/base/random.hpp"
#include "jobs/schedule/tardiness/machine.hpp"

namespace coppice::schedule {

/// Takes next the job with the least time to its modified due date, for each unit of weight.
std::vector<int> dispatched_order(const Machine& machine);

/// Moves and swaps jobs while that gains, and then again after each of some random kicks. Offers the result.
void improve_and_offer(const Machine& machine, std::vector<int> order, int kicks, Random& random,
                       const Board& board);

}  // namespace coppice::schedule
