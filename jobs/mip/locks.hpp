#pragma once

#include <vector>

#include "engine/model/linear_model.hpp"

namespace coppice::mip {

/// How many rows a move of a column can violate, in each direction.
struct Locks {
  int down = 0;
  int up = 0;
};

/// Over the first `rows` rows.
inline std::vector<Locks> count_locks(const Milp& model, int rows) {
  std::vector<Locks> locks(model.cost.size());
  for (int row = 0; row < rows; ++row) {
    const int has_lower = model.row_lower[row] > -infinity ? 1 : 0;
    const int has_upper = model.row_upper[row] < infinity ? 1 : 0;
    for (const auto [column, value] : model.rows[row]) {
      locks[column].down += value > 0 ? has_lower : has_upper;
      locks[column].up += value > 0 ? has_upper : has_lower;
    }
  }
  return locks;
}

}  // namespace coppice::mip
