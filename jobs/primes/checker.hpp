#pragma once

#include "engine/model/linear_model.hpp"
#include "io/result/result.hpp"
#include "jobs/primes/system.hpp"

namespace coppice::primes {

/// Throws std::runtime_error for a fault. A finished result lists `most` primes, or all. docs/primes.md says
/// what this proves.
void check_primes(const LinearModel& model, Ordering ordering, std::size_t most, const io::Result& result);

}  // namespace coppice::primes
