#pragma once

#include <numeric>
#include <utility>
#include <vector>

#include "engine/base/random.hpp"

namespace coppice {

/// The numbers under `count` in a random order.
inline std::vector<int> shuffled(int count, Random& random) {
  std::vector<int> items(count);
  std::iota(items.begin(), items.end(), 0);
  for (int at = 1; at < count; ++at) std::swap(items[at], items[random.below(at + 1)]);
  return items;
}

}  // namespace coppice
