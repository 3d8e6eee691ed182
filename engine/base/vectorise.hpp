#pragma once

#include <array>
#include <limits>

/// Compiles a function, with all that it calls, once for each kind of vector unit. Cluster nodes differ, so
/// the processor chooses among the versions when the program starts.
#if defined(__x86_64__) && !defined(__clang__)
#define FOR_EACH_PROCESSOR __attribute__((flatten, target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define FOR_EACH_PROCESSOR __attribute__((flatten))
#endif

namespace coppice {

/// For the result of an OpenMP reduction by min. Clang starts its lanes at the largest finite number.
inline double or_infinity(double least) {
  return least < std::numeric_limits<double>::max() ? least : std::numeric_limits<double>::infinity();
}

/// The sum of term(0) to term(count - 1). It has the same parts, and so the same bits, on every processor.
template <class Term>
double sum_in_lanes(int count, const Term& term) {
  constexpr int lanes = 4;
  std::array<double, lanes> sums{};
  int at = 0;
  for (; at + lanes <= count; at += lanes) {
    for (int lane = 0; lane < lanes; ++lane) sums[lane] += term(at + lane);
  }
  for (; at < count; ++at) sums[0] += term(at);
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

}  // namespace coppice
