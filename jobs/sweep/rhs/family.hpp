#pragma once

#include <vector>

#include "engine/model/decimals.hpp"

namespace coppice::sweep {

struct Direction;

/// The models for all theta as one: theta is a last, continuous column, and a row whose sides move by theta
/// times a change holds minus that change in it. So whatever is valid for this model is valid for every
/// theta.
struct Family {
  Family() = default;
  Family(const LinearModel& original, const Direction& direction);

  LinearModel model;              ///< without names
  std::vector<Rational> changes;  ///< per row
  bool is_pure = false;           ///< every column but theta is an integer

  [[nodiscard]] int theta() const { return model.column_count() - 1; }
  /// Without theta's.
  [[nodiscard]] Terms terms(int row) const {
    return model.rows[row].first(model.rows[row].size() - (changes[row] == 0 ? 0 : 1));
  }
  [[nodiscard]] Rational measure(int row) const { return decimal_measure(model, terms(row)); }

  static auto fields(auto& self) { return std::tie(self.model, self.changes, self.is_pure); }
};

/// An integer column that equals a moving row's activity, in units of its measure. An LP does not see that
/// such a row's sides move in whole steps; bounds on this column tell it.
struct Tally {
  int column = 0;
  double lower = 0;  ///< its limits at theta = 0
  double upper = 0;
  double change = 0;

  static auto fields(auto& self) { return std::tie(self.column, self.lower, self.upper, self.change); }
};

struct Tallied {
  LinearModel model;  ///< the family's columns come first
  std::vector<Tally> tallies;
};

/// The family as the search takes it. A row of integers whose sides never gain a whole step stands still, and
/// one that gains few gets a tally.
Tallied with_tallies(const Family& family);

}  // namespace coppice::sweep
