#pragma once

#include "jobs/job.hpp"

namespace coppice::primes {

JobKind primes_job();

}  // namespace coppice::primes
