#pragma once

#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

#include "engine/base/numbers.hpp"

namespace coppice {

struct Term {
  int index = 0;
  double value = 0;

  bool operator==(const Term&) const = default;
  static auto fields(auto& self) { return std::tie(self.index, self.value); }
};

using Terms = std::span<const Term>;

inline double dot(Terms terms, std::span<const double> point) {
  double sum = 0;
  for (const auto [index, value] : terms) sum += value * point[index];
  return sum;
}

/// A list of sparse vectors in one array: the rows of a matrix, or its columns.
class SparseMatrix {
 public:
  [[nodiscard]] int size() const { return count_of(starts_) - 1; }
  [[nodiscard]] std::size_t nonzeros() const { return terms_.size(); }
  Terms operator[](int line) const {
    return {terms_.data() + starts_[line], terms_.data() + starts_[line + 1]};
  }
  std::span<Term> edit(int line) {
    return {terms_.data() + starts_[line], terms_.data() + starts_[line + 1]};
  }

  void reserve(std::size_t nonzeros) { terms_.reserve(nonzeros); }
  void append(Terms terms);
  /// `width` is one more than the greatest index. The indices of each resulting line ascend.
  [[nodiscard]] SparseMatrix transposed(int width) const;

  bool operator==(const SparseMatrix&) const = default;
  static auto fields(auto& self) { return std::tie(self.starts_, self.terms_); }

 private:
  std::vector<std::size_t> starts_{0};
  std::vector<Term> terms_;
};

}  // namespace coppice
