#pragma once

#include <optional>
#include <span>
#include <vector>

#include "jobs/mip/cuts/mixed_knapsack.hpp"
#include "jobs/mip/cuts/separators.hpp"
#include "jobs/mip/sparse_sum.hpp"

namespace coppice::mip {

/// Makes cuts from sums of rows, for one point of one LP.
///
/// It works on variables: the LP's columns, and after them the activity of each row. Any weighted sum of the
/// identities "row - activity = 0" is then an equation in bounded variables, whatever the rows' senses.
/// Measured from near bounds, that is a mixed knapsack.
class Rounder {
 public:
  /// The separation must outlive it.
  explicit Rounder(const Separation& at);

  [[nodiscard]] int activity_variable(int row) const { return lp_.column_count() + row; }
  /// How far the point is from the nearest bound, simple or variable, of a continuous variable.
  [[nodiscard]] double distance(int variable) const { return anchors_[variable].distance; }
  /// The row's activity is a whole multiple of this; or 0.
  [[nodiscard]] double step_of(int row) const { return row_steps_[row]; }

  /// The deepest cut that it finds for the point in "sign * terms <= 0". It is in the columns alone.
  std::optional<Cut> round(Terms terms, double sign);
  /// The same for the rows with these weights, and the better of the two signs.
  std::optional<Cut> round_sum(Terms weights);
  /// Entries visited so far.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  /// A variable, measured from a bound: direction * (variable - constant - factor * integer) is not negative.
  struct Anchor {
    double distance = infinity;
    double direction = 1;
    double constant = 0;
    int integer = -1;
    double factor = 0;
  };

  void offer_anchor(int variable, Anchor anchor);
  [[nodiscard]] std::pair<double, double> bounds_of(int variable) const;
  bool measure_from_bounds(Terms terms, double sign);
  bool add_step(int variable, double coefficient);
  void add_variable(int variable, double coefficient);
  Cut build();

  const Milp& lp_;
  std::vector<double> values_;  ///< of all variables
  std::vector<Anchor> anchors_;
  std::vector<double> row_steps_;

  MixedKnapsack knapsack_;
  std::vector<Term> slacks_;  ///< its continuous variables, from their anchors, with negative coefficients
  SparseSum sum_;
  std::size_t work_ = 0;
};

}  // namespace coppice::mip
