#pragma once

// The model as seen from a vertex: each nonbasic variable leaves it in whole steps. Costs are minimised.

#include "jobs/group/subgroup.hpp"
#include "jobs/group/tableau.hpp"

namespace coppice::group {

struct Step {
  int variable = 0;
  int way = 1;
  std::optional<Integer> most;
  bool is_free = false;  ///< it may be taken backwards too, and costs nothing
  Rational cost;

  static auto fields(auto& self) {
    return std::tie(self.variable, self.way, self.most, self.is_free, self.cost);
  }
};

/// A basic variable times its denominator is its value plus its rates times the steps.
struct Basic {
  int variable = 0;
  Range range;
  Integer denominator = 1;
  Integer value;
  Integers rates;

  static auto fields(auto& self) {
    return std::tie(self.variable, self.range, self.denominator, self.value, self.rates);
  }
};

/// Where some steps lead.
struct Landing {
  Integers counts;  ///< of the steps
  Rational cost;
  bool is_whole = true;
  bool is_feasible = true;
  std::vector<double> point;  ///< the columns, if all are whole and a double holds each

  static auto fields(auto& self) {
    return std::tie(self.counts, self.cost, self.is_whole, self.is_feasible, self.point);
  }
};

/// That the basic columns be whole: the steps' vectors must sum to the target.
struct Congruences {
  Integers moduli;
  WholeMatrix vectors;
  Integers target;
};

struct Corner {
  Corner() = default;
  Corner(const LinearModel& model, const ExactTableau& tableau);

  /// The basics, by their places, that are columns and may be fractional.
  [[nodiscard]] std::vector<int> fractional() const;
  [[nodiscard]] Congruences congruences(const std::vector<int>& places) const;
  /// What the steps generate, modulo the free ones.
  [[nodiscard]] Subgroup subgroup(const Congruences& system, const Pace& pace = {}) const;
  /// Free steps are chosen to make the point whole, if they are all 0 and can do that.
  [[nodiscard]] Landing land(Integers counts) const;
  /// The least cost of a whole point that lies at least so far above the vertex.
  [[nodiscard]] Rational round_up(const Rational& lift) const;
  /// Makes each free step two, in opposite ways.
  void split_free_steps();

  Rational cost;
  Rational offset;
  Rational grain;           ///< a whole point costs the offset and a multiple of this
  Integers rests;           ///< of the nonbasic columns; 0 for the others
  std::vector<Step> steps;  ///< the free ones last
  std::vector<Basic> basics;

  static auto fields(auto& self) {
    return std::tie(self.cost, self.offset, self.grain, self.rests, self.steps, self.basics);
  }
};

}  // namespace coppice::group
