#pragma once

#include <optional>

#include "engine/model/linear_model.hpp"
#include "jobs/mip/presolve/postsolve.hpp"

namespace coppice::mip {

/// A model, and how its solutions become solutions of the model that it came from, at the same cost.
struct Reduced {
  Reduced() = default;
  explicit Reduced(Milp whole) : model(std::move(whole)), postsolve(model.column_count()) {}

  Milp model;
  Postsolve postsolve;

  static auto fields(auto& self) { return std::tie(self.model, self.postsolve); }
};

/// Shrinks and tightens the model, and keeps at least one optimal solution. It may be called again after
/// bounds have changed. Returns false if the model has no solution.
///
/// A `parameter`, which is a column of the model that `reduced` began with, stays in the model, and an
/// optimal solution is kept for each of its values.
bool presolve(Reduced& reduced, std::optional<int> parameter = {});

}  // namespace coppice::mip
