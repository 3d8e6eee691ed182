#pragma once

// The first search: from the model to its exact basis, its group, and the tables to fill.

#include "jobs/group/layout.hpp"

namespace coppice::group {

struct Request {
  std::optional<std::vector<int>> basis;  ///< variables; without it, the LP's
  bool is_subadditive = false;
  bool wants_lattice = false;
  Decomposition decomposition = Decomposition::automatic;
  std::int64_t most_order = 1;

  static auto fields(auto& self) {
    return std::tie(self.basis, self.is_subadditive, self.wants_lattice, self.decomposition, self.most_order);
  }
};

struct Structure {
  /// "bounds", "relaxation" or "lattice" if that shows that there is no solution.
  std::string obstacle;
  std::vector<Rational> weights;  ///< of the rows: the obstacle's proof, or else the prices
  bool has_costs = true;          ///< if the corner is unbounded, they are dropped to look for any solution
  std::vector<Rational> ray;      ///< of the model, by column
  std::vector<std::string> warnings;
  std::optional<Corner> corner;
  Integers basis_factors;
  std::optional<Integer> groups;
  std::optional<Integer> groups_of_rows;
  Integers factors;
  WholeMatrix images;  ///< of the steps
  Integers target;
  std::vector<LatticeEntry> lattice;
  Layout layout;

  static auto fields(auto& self) {
    return std::tie(self.obstacle, self.weights, self.has_costs, self.ray, self.warnings, self.corner,
                    self.basis_factors, self.groups, self.groups_of_rows, self.factors, self.images,
                    self.target, self.lattice, self.layout);
  }
};

struct Analysis {
  static constexpr auto kind = "group-basis/1";

  struct State {
    enum class Phase : std::uint8_t { guess, enter, settle, study };

    Phase phase = Phase::guess;
    ExactTableau tableau;
    std::vector<int> waiting;  ///< to enter the basis, from the last
    std::vector<std::uint8_t> is_wanted;
    std::vector<double> values;  ///< of the variables in the LP
    Structure structure;

    static auto fields(auto& self) {
      return std::tie(self.phase, self.tableau, self.waiting, self.is_wanted, self.values, self.structure);
    }
  };

  bool step(State& state, const Pace& pace) const;

  LinearModel model;
  Request request;

  static auto fields(auto& self) { return std::tie(self.model, self.request); }
};

const std::string& name_of(const LinearModel& model, int variable);

}  // namespace coppice::group
