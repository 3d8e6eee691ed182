#include "engine/model/sparse_matrix.hpp"

#include <numeric>

namespace coppice {

void SparseMatrix::append(Terms terms) {
  terms_.insert(terms_.end(), terms.begin(), terms.end());
  starts_.push_back(terms_.size());
}

SparseMatrix SparseMatrix::transposed(int width) const {
  SparseMatrix result;
  result.starts_.assign(width + 1, 0);
  result.terms_.resize(terms_.size());
  for (const Term& term : terms_) ++result.starts_[term.index + 1];
  std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
  std::vector<std::size_t> next = result.starts_;
  for (int line = 0; line < size(); ++line) {
    for (const auto [index, value] : (*this)[line]) result.terms_[next[index]++] = {line, value};
  }
  return result;
}

}  // namespace coppice
