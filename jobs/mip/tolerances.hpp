#pragma once

#include <cmath>

namespace coppice::mip {

/// By how much a row or a bound may be violated.
inline constexpr double feasibility_tolerance = 1e-6;
/// How far from a whole number an LP value may be without being branched on. Solutions are rounded and
/// checked again, so this only steers the search.
inline constexpr double integrality_tolerance = 1e-6;

inline bool is_fractional(double value) {
  return std::abs(value - std::nearbyint(value)) > integrality_tolerance;
}
inline double round_down(double value) { return std::floor(value + integrality_tolerance); }
inline double round_up(double value) { return std::ceil(value - integrality_tolerance); }

}  // namespace coppice::mip
