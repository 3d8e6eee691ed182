#pragma once

#include <vector>

#include "engine/model/linear_model.hpp"

namespace coppice::mip {

inline bool is_binary(const Milp& model, int column) {
  return model.is_integer(column) && model.lower[column] == 0 && model.upper[column] == 1;
}

/// Binaries of which at most one is 1.
struct ChoiceSet {
  int row = 0;
  bool is_exact = false;  ///< one must be
  std::vector<int> columns;
};

/// Those that the first `rows` rows state. Columns that are fixed at 0 are left out.
std::vector<ChoiceSet> find_choice_sets(const Milp& model, int rows);

/// Leaves sets that have no column in common, and prefers exact ones and then large ones. Returns the set of
/// each column, or -1.
std::vector<int> keep_disjoint(std::vector<ChoiceSet>& sets, int columns);

}  // namespace coppice::mip
