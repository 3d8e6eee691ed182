#pragma once

// The problem in whole numbers, as the methods see it.

#include <compare>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "engine/base/numbers.hpp"

namespace coppice::cutstock {

using Whole = std::int64_t;
__extension__ using Wide = __int128;

/// Items of one size are one kind. The kinds run from the largest to the smallest, and each fits.
struct Stock {
  Whole capacity = 0;
  std::vector<Whole> sizes;
  std::vector<Whole> demands;

  [[nodiscard]] int kinds() const { return count_of(sizes); }
  static auto fields(auto& self) { return std::tie(self.capacity, self.sizes, self.demands); }
};

struct Pieces {
  int kind = 0;
  Whole count = 0;

  auto operator<=>(const Pieces&) const = default;
  static auto fields(auto& self) { return std::tie(self.kind, self.count); }
};

/// What is cut from one bar, by ascending kind.
using Pattern = std::vector<Pieces>;

/// So many bars of one pattern.
struct Lot {
  Pattern pattern;
  Whole bars = 0;

  static auto fields(auto& self) { return std::tie(self.pattern, self.bars); }
};

/// It may give more pieces than are wanted.
using Cutting = std::vector<Lot>;

/// A valid inequality: no pattern is worth more than the limit. So the demand's worth bounds the bars.
struct Prices {
  std::vector<Whole> of_kind;
  Whole limit = 1;

  [[nodiscard]] Wide worth(std::span<const Whole> demands) const;
  [[nodiscard]] Wide worth(const Pattern& pattern) const;
  static auto fields(auto& self) { return std::tie(self.of_kind, self.limit); }
};

inline Whole divide_up(Wide amount, Whole divisor) {
  return static_cast<Whole>(amount / divisor) + (amount % divisor > 0 ? 1 : 0);
}

inline double quotient(Wide amount, Whole divisor) {
  return static_cast<double>(static_cast<long double>(amount) / static_cast<long double>(divisor));
}

Whole bars_of(const Cutting& cutting);
/// Lowers the demands by what the lot gives, as far as 0.
void deduct(const Lot& lot, std::vector<Whole>& demands);
/// How often the pattern can be cut before it gives a piece too many.
Whole most_repeats(const Pattern& pattern, std::span<const Whole> demands);

/// The best prices of this form: items below a threshold are free, those that leave room for nothing else pay
/// for a whole bar, and the others pay for their size.
Prices threshold_prices(const Stock& stock);

/// A stock with the demands that are left at a node of the search.
class Remainder {
 public:
  Remainder(const Stock& whole, const Cutting& taken);

  /// Without the pieces that are no longer wanted.
  [[nodiscard]] Pattern clipped(Pattern pattern) const;
  /// With the largest wanted pieces that still fit, until none does.
  [[nodiscard]] Pattern filled(Pattern pattern) const;
  /// The place in `wanted` of the first kind that fits.
  [[nodiscard]] int first_fitting(Whole room) const;

  const Stock& stock;
  std::vector<Whole> demands;
  std::vector<int> wanted;   ///< the kinds that have a demand
  std::vector<Whole> sizes;  ///< of those
};

}  // namespace coppice::cutstock
