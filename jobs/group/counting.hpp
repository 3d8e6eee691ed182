#pragma once

// What the primes of a group's order tell.

#include <map>
#include <optional>

#include "engine/model/integer.hpp"

namespace coppice::group {

/// By trial division up to a million, and a test of what is left.
struct Primes {
  explicit Primes(const Integers& factors);

  /// K(d) of Proposition 1.7: how many groups have this order. None if the primes are not all known.
  [[nodiscard]] std::optional<Integer> groups() const;
  /// L(d, m): how many, finite or not, belong to matrices of so many rows with this invariant.
  [[nodiscard]] std::optional<Integer> groups_of_rows(int rows) const;
  /// A large divisor, which is the largest unless there are thousands.
  [[nodiscard]] std::int64_t divisor_up_to(std::int64_t cap) const;

  std::map<Integer, int> exponents;
  bool is_complete = true;
};

}  // namespace coppice::group
