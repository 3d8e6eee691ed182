#pragma once

#include <cstddef>
#include <limits>

namespace coppice {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// The size of a container whose positions are `int`, as rows, columns and ranks are.
template <class Container>
constexpr int count_of(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace coppice
