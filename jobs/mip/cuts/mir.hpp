#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/relax/lp.hpp"

namespace coppice::mip {

/// Complemented mixed-integer rounding (Marchand and Wolsey), for one point of one LP.
///
/// It works on variables: the LP's columns, and after them the activity of each row. Any weighted sum of the
/// identities "row - activity = 0" is then an equation in bounded variables, whatever the rows' senses.
class MirRounder {
 public:
  /// Variable bounds come from the first `model_rows` rows. The arguments must outlive the rounder.
  MirRounder(const Milp& lp, std::span<const double> point, int model_rows);

  [[nodiscard]] int activity_variable(int row) const { return lp_.column_count() + row; }
  /// How far the point is from the nearest bound, simple or variable, of a continuous variable.
  [[nodiscard]] double distance(int variable) const { return anchors_[variable].distance; }
  /// Whether the row only bounds a continuous column by an integer one.
  [[nodiscard]] bool is_variable_bound(int row) const;

  /// The deepest cut that it finds for the point in "sign * terms <= 0". It is in the columns alone.
  std::optional<Cut> round(Terms terms, double sign);

 private:
  /// A variable, measured from a bound: direction * (variable - constant - factor * integer) is not negative.
  struct Anchor {
    double distance = infinity;
    double direction = 1;
    double constant = 0;
    int integer = -1;
    double factor = 0;
  };
  /// An integer, measured from one of its bounds.
  struct Step {
    int column = 0;
    bool from_upper = false;
    double coefficient = 0;
    double distance = 0;
    double range = 0;
  };

  void offer_anchor(int variable, Anchor anchor);
  bool measure_from_bounds(Terms terms, double sign);
  void complement(Step& step);
  [[nodiscard]] double efficacy(double divisor) const;
  std::optional<double> choose_divisor();
  Cut build(double divisor);
  void add(int column, double value);
  std::vector<Term> take_sum();

  const Milp& lp_;
  std::span<const double> point_;
  std::vector<double> values_;  ///< of all variables
  std::vector<Anchor> anchors_;

  // The inequality at hand: steps + slacks <= side.
  std::vector<Step> steps_;
  std::vector<Term> slacks_;  ///< continuous variables, from their anchors, with negative coefficients
  double side_ = 0;
  double size_ = 0;  ///< of the terms that went into the side
  double slack_value_ = 0;
  double slack_squares_ = 0;

  std::vector<double> sum_;
  std::vector<int> summed_;
};

/// Rounds each row, and its sums with a few more rows that cancel the continuous columns farthest from their
/// bounds. Cgl has this method too, but with sums of rows its cuts remove solutions.
std::vector<Cut> separate_mir(const Milp& lp, std::span<const double> point, int model_rows, int round);

}  // namespace coppice::mip
