#pragma once

#include <vector>

#include "jobs/mip/structure/conflict_graph.hpp"

namespace coppice::mip {

/// column <= constant + factor * integer, or >= that.
struct VariableBound {
  int column = 0;
  bool is_upper = false;
  double constant = 0;
  int integer = 0;
  double factor = 0;
};

/// What the separators know of a model besides its rows.
struct Survey {
  /// Reads the first `rows` rows, and probes binaries within a budget.
  Survey(const Milp& model, int rows);

  ConflictGraph graph;
  std::vector<VariableBound> variable_bounds;  ///< on continuous columns
};

/// Whether the row only bounds a continuous column by an integer one.
inline bool is_variable_bound(const Milp& model, int row) {
  const Terms terms = model.rows[row];
  return terms.size() == 2 && model.is_integer(terms[0].index) != model.is_integer(terms[1].index);
}

}  // namespace coppice::mip
