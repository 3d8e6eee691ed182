#pragma once

// A 0-1 model in Bowman and Starr's normal form, in whole numbers: minimise c x over A x >= b, where
// 0 <= c[0] <= c[1] <= ...

#include <cstdint>
#include <vector>

#include "engine/base/numbers.hpp"
#include "engine/model/integer.hpp"

namespace coppice::primes {

__extension__ using Wide = __int128;

constexpr std::int64_t half_wide = std::int64_t{1} << 62;

/// For both, the number must be below 2^124.
inline Wide widened(const Integer& number) {
  return number.is_small() ? number.small()
                           : Wide{(number / half_wide).small()} * half_wide + (number % half_wide).small();
}
inline Integer integer_of(Wide number) {
  return Integer(static_cast<std::int64_t>(number >> 62)) * half_wide +
         static_cast<std::int64_t>(number & (half_wide - 1));
}

/// The paper's P1, P2 and P3.
enum class Ordering : std::uint8_t { inclusion, ranks, differences };

struct Entry {
  int index = 0;
  Integer value;

  static auto fields(auto& self) { return std::tie(self.index, self.value); }
};

struct Inequality {
  std::vector<Entry> entries;  ///< by falling size
  Integer least;

  static auto fields(auto& self) { return std::tie(self.entries, self.least); }
};

struct System {
  Ordering ordering = Ordering::inclusion;
  Integers costs;
  std::vector<int> steps;  ///< the columns, by falling c[k] - c[k - 1]
  std::vector<Inequality> rows;
  bool is_wide = false;  ///< some row's sums need more than 64 bits
  /// Every row only rises or only falls along the order. Then all that lies between two solutions is one too,
  /// so a solution is prime if none is just before it.
  bool is_convex = false;

  [[nodiscard]] int size() const { return count_of(costs); }
  static auto fields(auto& self) {
    return std::tie(self.ordering, self.costs, self.steps, self.rows, self.is_wide, self.is_convex);
  }
};

}  // namespace coppice::primes
