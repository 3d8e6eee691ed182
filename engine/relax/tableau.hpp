#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "engine/relax/basis.hpp"

namespace coppice {

/// The dual simplex method on a dense tableau, for LPs so small that Clp spends its time setting up. It has
/// steepest-edge pricing and a ratio test that flips bounds, and no phase 1: it gives up on a basis that the
/// bounds cannot make dual feasible. Its answers are claims, which the caller checks.
///
/// Each row's activity is a variable after the columns. A row of the tableau gives one basic variable as a
/// sum over the others, and a last row gives the cost.
class Tableau {
 public:
  enum class Status : std::uint8_t { optimal, infeasible, cut_off, at_limit, gave_up };

  /// `places` has one for each variable, or none for the slack basis.
  explicit Tableau(const Milp& model, std::vector<Place> places = {});

  void set_bounds(int column, double lower, double upper) {
    lower_[column] = lower / unit_[column];
    upper_[column] = upper / unit_[column];
  }
  void set_costs(std::span<const double> costs);
  [[nodiscard]] const std::vector<Place>& places() const { return places_; }
  void load_basis(ByteView basis);
  /// The next solve computes the tableau from the model again, which clears its rounding errors.
  void refresh() { age_ = stale; }

  /// Costs leave out the model's offset.
  Status solve(double cutoff, int iteration_limit);
  /// After `optimal`: the cost that the LP reaches with one more bound on a basic column, or infinity if that
  /// is infeasible or cut off. Everything stays as it is.
  double try_bound(int column, bool is_upper, double value, double cutoff, int iteration_limit);

  [[nodiscard]] double cost() const;
  void read_values(std::vector<double>& values) const;
  /// The duals, or after `infeasible` the weights of the rows that contradict the bounds.
  void read_multipliers(std::vector<double>& multipliers) const;

  [[nodiscard]] std::int64_t pivots() const { return pivots_; }
  [[nodiscard]] std::size_t entries() const { return state_.entries.size(); }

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

  void choose_units(const Milp& model);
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
};

}  // namespace coppice
