#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "engine/relax/basis.hpp"

namespace coppice {

/// A dual simplex method of our own, made for the many short solves of a tree. Its answers are claims, which
/// the caller checks. Variables are the columns and then each row's activity. Costs leave out the offset.
class OwnSolver {
 public:
  enum class Status : std::uint8_t { optimal, infeasible, cut_off, at_limit, gave_up };

  OwnSolver() = default;
  OwnSolver(const OwnSolver&) = delete;
  OwnSolver& operator=(const OwnSolver&) = delete;
  virtual ~OwnSolver() = default;

  virtual void set_bounds(int column, double lower, double upper) = 0;
  virtual void set_costs(std::span<const double> costs) = 0;
  [[nodiscard]] virtual const std::vector<Place>& places() const = 0;
  virtual void load_basis(ByteView basis) = 0;
  /// The next solve computes everything from the model again, which clears rounding errors.
  virtual void refresh() = 0;

  virtual Status solve(double cutoff, int iteration_limit) = 0;
  /// Returns whether the last solve is still in place, and optimal.
  virtual bool prepare_trials() = 0;
  /// The cost that the LP then reaches with one more bound on a basic column, or infinity if that is
  /// infeasible or cut off. Everything stays as it is.
  virtual double try_bound(int column, bool is_upper, double value, double cutoff, int iteration_limit) = 0;

  [[nodiscard]] virtual double cost() const = 0;
  virtual void read_values(std::vector<double>& values) const = 0;
  /// The duals, or after `infeasible` the weights of the rows that contradict the bounds.
  virtual void read_multipliers(std::vector<double>& multipliers) const = 0;

  /// In the units of Lp::work().
  [[nodiscard]] virtual double work() const = 0;
};

/// Per variable, a power of two by which to divide it. Rows and continuous columns get the geometric mean of
/// their extreme entries to 1. Integers keep their units.
std::vector<double> choose_units(const Milp& model);

double power_of_two_near(double size);

/// The slack basis with what the bytes change.
std::vector<Place> places_of(int columns, int rows, ByteView basis);

}  // namespace coppice
