#pragma once

#include <cstdint>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "jobs/mip/objective.hpp"
#include "jobs/mip/presolve/presolve.hpp"

namespace coppice::mip {

/// What the user asked for.
struct Problem {
  LinearModel original;  ///< without its names
  double gap = 0;
  std::uint64_t seed = 0;
  Switches switches{};

  static auto fields(auto& self) { return std::tie(self.original, self.gap, self.seed, self.switches); }
};

/// The model that the search works on: presolved, and with cuts behind its own rows.
struct Strengthened {
  Reduced reduced;
  int model_rows = 0;
  Objective objective;
  Switches switches{};

  [[nodiscard]] const Milp& model() const { return reduced.model; }
  /// Of a tree's worker; see Search::setup_work.
  [[nodiscard]] double setup_work() const {
    return static_cast<double>(100 * model().rows.nonzeros() +
                               300 * (model().cost.size() + model().row_lower.size()));
  }
  static auto fields(auto& self) {
    return std::tie(self.reduced, self.model_rows, self.objective, self.switches);
  }
};

}  // namespace coppice::mip
