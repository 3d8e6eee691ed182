#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/relax/own_solver.hpp"

namespace coppice {

/// The dual simplex method on a dense tableau, for LPs so small that factors would cost more than they save.
/// It has steepest-edge pricing and a ratio test that flips bounds, and no phase 1: it gives up on a basis
/// that the bounds cannot make dual feasible.
///
/// A row of the tableau gives one basic variable as a sum over the others, and a last row gives the cost.
class Tableau final : public OwnSolver {
 public:
  /// `places` has one for each variable, or none for the slack basis.
  Tableau(const Milp& model, std::vector<Place> places);

  void set_bounds(int column, double lower, double upper) override {
    lower_[column] = lower / unit_[column];
    upper_[column] = upper / unit_[column];
  }
  void set_costs(std::span<const double> costs) override;
  [[nodiscard]] const std::vector<Place>& places() const override { return places_; }
  void load_basis(ByteView basis) override;
  void refresh() override { age_ = stale; }

  Status solve(double cutoff, int iteration_limit) override;
  bool prepare_trials() override { return solve(infinity, 0) == Status::optimal; }
  double try_bound(int column, bool is_upper, double value, double cutoff, int iteration_limit) override;

  [[nodiscard]] double cost() const override;
  void read_values(std::vector<double>& values) const override;
  void read_multipliers(std::vector<double>& multipliers) const override;
  [[nodiscard]] double work() const override;

 private:
  static constexpr int stale = 1 << 30;

  /// All that a pivot changes.
  struct State {
    std::vector<double> entries;
    std::vector<int> basic;     ///< per row, its variable
    std::vector<int> nonbasic;  ///< per slot, which is a column of the tableau
    std::vector<double> basic_values;
    std::vector<double> values;  ///< per slot, like the two below
    std::vector<double> ways;    ///< in which it can move: 1 up, -1 down, 0 not at all
    std::vector<double> ranges;
  };

  struct Breakpoint {
    int slot = 0;
    double pivot = 0;
    double cost = 0;
  };

  double* row(int at) { return &state_.entries[static_cast<std::size_t>(at) * width_]; }
  [[nodiscard]] const double* row(int at) const {
    return &state_.entries[static_cast<std::size_t>(at) * width_];
  }

  Status run(double cutoff, int iteration_limit);
  void start_from_slacks();
  void pivot_to_places();
  bool place_nonbasics();
  void put(int slot, bool at_upper);
  Status iterate(double cutoff, int iteration_limit);
  [[nodiscard]] int choose_row() const;
  int choose_slot(int leaving, double sign, double shortfall);
  void move(int slot, double step);
  void exchange(int leaving, int slot);

  int columns_;
  int rows_;
  int width_;                 ///< of a row, padded with zeros to whole vectors
  std::vector<double> unit_;  ///< per variable: a power of two, by which the tableau has it divided
  double cost_unit_ = 1;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<double> original_;  ///< the entries at the slack basis

  std::vector<Place> places_;
  bool is_at_places_ = false;
  State state_;
  State saved_;
  std::vector<Breakpoint> breakpoints_;
  bool has_free_slot_ = false;
  int infeasible_row_ = -1;
  int age_ = stale;  ///< pivots since the tableau was computed
  std::int64_t pivots_ = 0;
  std::int64_t calls_ = 0;
};

}  // namespace coppice
