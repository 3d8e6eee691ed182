#pragma once

#include <array>
#include <cstdint>

namespace coppice {

/// The products of a row of the inverse with a few fixed vectors of random signs. The mean of their squares
/// is the row's squared length, give or take a third, which is all that steepest-edge pricing needs. Exact
/// lengths take a further solve in each iteration, and are lost whenever a tree jumps to another basis.
/// Sketches follow a pivot like any column of the tableau, and one solve gives them for any basis.
struct alignas(64) Sketch {
  static constexpr int width = 16;

  /// Of a unit row.
  static Sketch of_signs(std::uint64_t bits) {
    Sketch sketch;
    for (int at = 0; at < width; ++at) sketch.products[at] = (bits >> at & 1) != 0 ? 1.0F : -1.0F;
    return sketch;
  }

  void subtract(double weight, Sketch other) {
    const auto factor = static_cast<float>(weight);
#pragma omp simd
    for (int at = 0; at < width; ++at) products[at] -= factor * other.products[at];
  }
  void scale(double weight) {
    const auto factor = static_cast<float>(weight);
#pragma omp simd
    for (int at = 0; at < width; ++at) products[at] *= factor;
  }

  /// Positive and finite, whatever has become of the products.
  [[nodiscard]] double squared_length() const {
    std::array<float, 4> sums{};
#pragma omp simd
    for (int at = 0; at < 4; ++at) {
      sums[at] = (products[at] * products[at] + products[at + 4] * products[at + 4]) +
                 (products[at + 8] * products[at + 8] + products[at + 12] * products[at + 12]);
    }
    const float sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    return sum < 1e30F ? static_cast<double>(sum + 1e-9F) / width : 1e30;
  }

  std::array<float, width> products{};
};

}  // namespace coppice
