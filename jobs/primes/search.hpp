#pragma once

#include "engine/search/plan.hpp"
#include "jobs/primes/point_list.hpp"

namespace coppice::primes {

/// The Result of both searches.
struct Harvest {
  PointList primes;
  PointList candidates;  ///< solutions that may be prime

  void merge(const Harvest& other) {
    primes.merge(other.primes);
    candidates.merge(other.candidates);
  }
  [[nodiscard]] std::size_t bytes() const { return primes.bytes() + candidates.bytes(); }
  static auto fields(auto& self) { return std::tie(self.primes, self.candidates); }
};

/// Finds every prime, as a prime or as a candidate. A convex system has no candidates, and only then is the
/// list cut to the `most` cheapest.
SearchStart start_search(const System& system, std::size_t most);
/// Finds the primes among the candidates.
SearchStart start_sieve(const System& system, const Harvest& harvest);

void add_search(Catalog& catalog);
void add_sieve(Catalog& catalog);

}  // namespace coppice::primes
