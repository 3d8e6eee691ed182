#pragma once

#include <vector>

#include "engine/model/group.hpp"
#include "engine/model/linear_model.hpp"

namespace coppice::sensitivity {

/// A solution of Shapiro's dual.
struct Dual {
  Group group;
  std::vector<int> images;          ///< per row: of one unit of its activity
  std::vector<double> multipliers;  ///< per row, for one such unit
  double bound = -infinity;

  static auto fields(auto& self) { return std::tie(self.group, self.images, self.multipliers, self.bound); }
};

/// A minimisation without sets and conditions. Each row of integers is divided by its unit, so its
/// coefficients and sides are whole.
struct Relaxation {
  explicit Relaxation(const LinearModel& original);

  Milp model;
  std::vector<double> units;  ///< per row; 0 for one whose activity need not be whole
};

/// Shapiro's group Lagrangean. Each row's activity is a variable after the columns. The equations that define
/// them are priced, and only their image in the group is kept. So each variable starts at its cheaper bound,
/// and steps away from there must sum to a target in the group.
struct Lagrangean {
  Lagrangean(const Relaxation& relaxation, const Dual& dual);

  struct Variable {
    double start = 0;
    int way = 1;  ///< of a step
    GroupItem step;
  };

  std::vector<Variable> variables;
  double base = 0;  ///< the cost at the start; minus infinity if a variable has no cheaper bound
  int target = 0;
};

}  // namespace coppice::sensitivity
