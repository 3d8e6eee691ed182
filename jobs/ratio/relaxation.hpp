#pragma once

#include <vector>

#include "engine/relax/lp.hpp"
#include "jobs/ratio/quotient.hpp"

namespace coppice::ratio {

/// Charnes and Cooper's relaxation, solved in the model's own columns.
///
/// Their LP in y = t x and t = 1 / bottom has the same bases as this one, but needs a row for each bound of a
/// column, and its tolerances are scaled by t. Here only the costs move: they are `top - level bottom`,
/// and a vertex that is optimal at the level of its own quotient is the optimum of their LP.
class Relaxation {
 public:
  /// The quotient must outlive it.
  Relaxation(Milp model, const Quotient& quotient, Interrupt interrupt);

  [[nodiscard]] Lp& lp() { return lp_; }

  LpStatus minimise(const mip::Expression& expression);
  /// Minimises `top - level bottom`. It is `pruned` if that cannot get below the cutoff.
  LpStatus probe(double level, double cutoff = infinity);
  /// Of the last of those two: the proved bound, and the same number as the LP would give it.
  [[nodiscard]] double bound() const { return lp_.bound() * unit_ + constant_; }
  [[nodiscard]] double to_lp(double value) const { return (value - constant_) / unit_; }
  /// What a cost of 1 in the LP stands for.
  [[nodiscard]] double unit() const { return unit_; }

  struct Optimum {
    LpStatus status = LpStatus::failed;
    double value = 0;          ///< at the last vertex
    double bound = -infinity;  ///< holds whatever the status is
  };
  /// Minimises the quotient, from a guess of its least value. The bottom must be at least `least`.
  Optimum solve(double guess, double least);

 private:
  void load_costs(double constant);

  const Quotient& quotient_;
  Lp lp_;
  std::vector<double> costs_;
  double level_;  ///< that the costs are for, or NaN
  double constant_ = 0;
  double unit_ = 1;
};

/// What `top - level bottom >= excess` and `bottom >= least` prove for the quotient.
double bound_from(double level, double excess, double least);

/// The model without its logic and its free rows, and with whole bounds on its integers. It may have further
/// columns.
Milp relax(const LinearModel& model);

}  // namespace coppice::ratio
