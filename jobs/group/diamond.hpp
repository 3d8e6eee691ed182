#pragma once

// Burdet and Johnson's function Delta_3: a sum of terms, each of one basic variable and two parameters.

#include <span>

#include "jobs/group/corner.hpp"

namespace coppice::group {

/// With side 0 it measures the variable's fractional part f, as min(p f, q (1 - f)). Otherwise it measures
/// the way b that the variable makes from its lower (1) or upper (-1) bound, as p b + q max(b, 0).
struct DiamondTerm {
  int basic = 0;
  int side = 0;
};

/// The fractional parts first.
std::vector<DiamondTerm> terms_of(const Corner& corner);

/// A point as the function sees it.
struct Reading {
  double cost = 0;
  std::vector<double> factors;  ///< of the parameters, two for each term
};

/// The parameters are not negative.
class Diamond {
 public:
  struct Value {
    double sum = 0;
    double error = 0;  ///< more than rounding can have caused
  };

  explicit Diamond(const Corner& corner);

  /// Of a move that adds so much to the basics, times their denominators.
  [[nodiscard]] std::vector<double> read_move(const Integers& changes) const;
  /// Of the least that the rest of the way to a solution must do, after that move.
  [[nodiscard]] std::vector<double> read_need(const Integers& changes) const;
  [[nodiscard]] Value at(const Reading& reading, std::span<const double> parameters) const;
  /// The sum of Gomory's mixed-integer cuts.
  [[nodiscard]] std::vector<double> gomory() const;
  /// The LP (29)-(31), by adding the rows that are broken. It gives the best bound up to `ceiling` for the
  /// sides of the minima that the old parameters take at the candidates, so it is no worse than those.
  [[nodiscard]] std::vector<double> tune(const std::vector<double>& old, std::span<const Reading> generators,
                                         std::span<const Reading> candidates, double ceiling,
                                         const Pace& pace) const;

 private:
  /// The function is at most this linear one, and equal to it at `parameters`.
  [[nodiscard]] std::vector<Term> linear(const Reading& reading, std::span<const double> parameters,
                                         std::span<const double> on_ties) const;

  const Corner& corner_;
  std::vector<DiamondTerm> terms_;
  int fractions_;  ///< how many parameters they have
};

}  // namespace coppice::group
