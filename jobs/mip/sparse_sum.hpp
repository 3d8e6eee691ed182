#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "engine/model/sparse_matrix.hpp"

namespace coppice::mip {

/// Adds up sparse vectors.
class SparseSum {
 public:
  explicit SparseSum(std::size_t width) : sums_(width) {}

  void add(int index, double value) {
    if (sums_[index].size == 0) used_.push_back(index);
    sums_[index].value += value;
    sums_[index].size += std::abs(value);
  }
  void add(Terms terms, double weight) {
    for (const auto [index, value] : terms) add(index, weight * value);
  }

  /// Calls visit(index, value) and starts again. What has cancelled but for rounding errors is left out.
  template <class Visit>
  void drain(const Visit& visit) {
    for (const int index : used_) {
      const auto [value, size] = std::exchange(sums_[index], {});
      if (std::abs(value) > 1e-13 * size) visit(index, value);
    }
    used_.clear();
  }
  std::vector<Term> take() {
    std::vector<Term> terms;
    terms.reserve(used_.size());
    drain([&](int index, double value) { terms.push_back({index, value}); });
    return terms;
  }

 private:
  struct Sum {
    double value = 0;
    double size = 0;
  };

  std::vector<Sum> sums_;
  std::vector<int> used_;
};

}  // namespace coppice::mip
