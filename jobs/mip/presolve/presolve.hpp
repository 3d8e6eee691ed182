#pragma once

#include <optional>

#include "engine/model/linear_model.hpp"
#include "jobs/mip/plugins.hpp"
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

/// What presolve must keep besides one optimal solution.
struct Keep {
  /// A column of the model that `reduced` began with. It stays, with an optimal solution for each of its
  /// values.
  std::optional<int> parameter{};
  bool all_integer_choices = false;  ///< each with its best solution
};

/// Shrinks and tightens the model, and keeps at least one optimal solution. It may be called again after
/// bounds have changed. Returns false if the model has no solution.
bool presolve(Reduced& reduced, const Keep& keep, Toolbox& tools);
/// With the default plug-ins.
bool presolve(Reduced& reduced, const Keep& keep = {});

}  // namespace coppice::mip
