#pragma once

// Granot and Granot's cuts, in exact arithmetic.

#include <optional>
#include <span>
#include <vector>

#include "engine/relax/lp.hpp"
#include "jobs/mip/model_io.hpp"

namespace coppice::ratio {

/// factors x >= least
struct ExactCut {
  std::vector<Rational> factors;
  Rational least;

  /// For the LP: one in small whole numbers that keeps every solution which this one keeps. Those numbers
  /// also keep the next round's arithmetic short. None if a free column is in the way.
  [[nodiscard]] std::optional<Cut> rounded(const Milp& model) const;
};

/// A vertex, seen from the bounds and sides that meet in it. Each has a slack z >= 0, and
///
///   a basic column = value - sum alpha z,    bottom = bottom_value - sum delta z.
///
/// In the tableau of Charnes and Cooper's LP, the row of `column - floor(value)` then has the entries
/// g = alpha - f delta / bottom_value and the right side f0 = f / bottom_value, where f is the value's
/// fractional part. A cut `sum c (t z) >= f0` of that LP is `sum c z >= f0 bottom` in the model's columns.
class Corner {
 public:
  /// A column or a row, at one of its limits.
  struct Face {
    std::vector<Term> terms;
    double limit = 0;
    bool is_upper = false;
    bool is_fixed = false;  ///< its limits are equal
    Rational step;          ///< between the values of its slack; 0 if that is continuous
    int column = -1;        ///< if it is one
  };

  /// Those of a solved LP's basis. None if a variable is nonbasic without being at a limit.
  static std::vector<Face> faces_of(const Lp& lp);

  /// There must be a face for each column.
  Corner(std::vector<Face> faces, mip::Expression bottom);

  // Each needs an integer column. There is no cut if its value is whole, or the cut would not be valid.
  // `most` is an upper bound on the bottom.

  /// Gomory's fractional cut, for whole slacks.
  [[nodiscard]] std::optional<ExactCut> cut_a(int column) const;
  /// The same from the transformed row.
  [[nodiscard]] std::optional<ExactCut> cut_b(int column, const Rational& most) const;
  /// For continuous slacks too.
  [[nodiscard]] std::optional<ExactCut> mixed_cut(int column, const Rational& most) const;

 private:
  /// value - sum entries z, with each z counted in its steps
  struct Row {
    Rational value;
    std::vector<Rational> entries;
  };

  /// With the fractional part as its value.
  [[nodiscard]] std::optional<Row> source(int column) const;
  /// g and f0, if f0 is below the least t.
  [[nodiscard]] std::optional<Row> transformed(int column, const Rational& most) const;
  [[nodiscard]] Row row_of(const mip::Expression& expression) const;
  /// Takes the fractional parts. False if a continuous slack has an entry.
  bool reduce(Row& row) const;
  /// sum entries z >= value times
  [[nodiscard]] ExactCut in_columns(const Row& cut, const mip::Expression& times) const;

  std::vector<Face> faces_;
  mip::Expression bottom_;
  std::vector<int> tight_;                      ///< the faces that are rows
  std::vector<int> places_;                     ///< of each column among the basic ones, or -1
  std::vector<std::vector<Rational>> inverse_;  ///< by basic column and tight row; empty if singular
  Row bottom_row_;
};

}  // namespace coppice::ratio
