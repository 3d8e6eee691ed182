#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/random.hpp"
#include "engine/relax/lp.hpp"
#include "engine/relax/own_solver.hpp"
#include "engine/relax/simplex/factor.hpp"

namespace coppice {

/// The revised simplex method on a sparse LP. All of its state survives a change of bounds, and fixed columns
/// cost nothing in an iteration, so a node of a tree pays for little but its pivots.
///
/// The dual method has steepest-edge pricing and a ratio test that flips bounds. Costs are shifted where a
/// basis is not dual feasible or the method stalls, and the primal method then takes the shifts out again.
///
/// Inside, everything is scaled, and each row has a slack: row + slack = 0.
class Simplex final : public OwnSolver {
 public:
  /// `places` has one for each variable, or none for the slack basis. The interrupt must outlive it.
  Simplex(const Milp& model, std::vector<Place> places, const Interrupt& interrupt);

  void set_bounds(int column, double lower, double upper) override;
  void set_costs(std::span<const double> costs) override;
  [[nodiscard]] const std::vector<Place>& places() const override { return places_; }
  void load_basis(ByteView basis) override;
  void refresh() override;

  Status solve(double cutoff, int iteration_limit) override;
  bool prepare_trials() override;
  double try_bound(int column, bool is_upper, double value, double cutoff, int iteration_limit) override;

  [[nodiscard]] double cost() const override { return state_.cost * cost_unit_; }
  void read_values(std::vector<double>& values) const override;
  void read_multipliers(std::vector<double>& multipliers) const override;
  [[nodiscard]] double work() const override { return static_cast<double>(iterations_ + 3 * calls_); }

  /// As in Lp. It needs no solve.
  std::vector<std::vector<Term>> tableau_rows(std::span<const int> columns);

 private:
  static constexpr double primal_tolerance = 1e-8;
  static constexpr double dual_tolerance = 1e-10;
  static constexpr double zero = 1e-13;

  /// All that a pivot changes, but for the factor.
  struct State {
    // Per position of the basis.
    std::vector<int> basic;
    std::vector<double> basic_values;
    std::vector<double> basic_lower;
    std::vector<double> basic_upper;
    std::vector<Sketch> sketches;
    std::vector<double> weights;  ///< their squared lengths

    // Per variable.
    std::vector<double> reduced;    ///< not kept up for fixed columns
    std::vector<std::int8_t> ways;  ///< in which a nonbasic one can move: 1 up, -1 down, 0 not at all
    double cost = 0;
  };

  struct Breakpoint {
    int listed = 0;
    double pivot = 0;
    double cost = 0;
  };

  // simplex.cpp
  void adopt_places();
  bool factorise();
  bool rebuild();
  void compute_duals();
  void place_nonbasics(bool for_dual);
  void compute_primals();
  void shift_cost(int variable, double reduced);
  void remove_shifts();
  Status run(double cutoff);
  void write_places();
  std::vector<Term> tableau_row(int column);
  void leave_out_costly_columns();
  [[nodiscard]] bool is_free(int variable) const {
    return lower_[variable] == -infinity && upper_[variable] == infinity;
  }
  /// Of a nonbasic variable.
  [[nodiscard]] double value_of(int variable) const {
    const double bound = state_.ways[variable] < 0 ? upper_[variable] : lower_[variable];
    return bound == -infinity || bound == infinity ? 0 : bound;
  }
  [[nodiscard]] bool is_worn() const {
    return !is_trial_ && factor_.is_worn(static_cast<double>(2 * by_row_.indices.size()) + 20 * rows_);
  }
  bool is_out_of_time() {
    return iterations_ >= last_iteration_ || (!is_trial_ && interrupt_ && interrupt_());
  }

  // pivot.cpp
  void add_column(int variable, double weight, std::vector<double>& sum) const;
  void compute_inverse_row(int position);
  void compute_pivot_row();
  void update_weights(int position);
  void exchange(int position, int entering, double pivot, bool to_upper);

  // dual.cpp
  Status run_dual(double cutoff);
  int choose_leaving();
  [[nodiscard]] double drop_of(const Breakpoint& point) const;
  Breakpoint* list_breakpoints(double sign, double shortfall);
  int choose_entering(double sign, double shortfall);
  bool pivot_dual(int position, int listed, bool to_upper);
  void perturb();

  // primal.cpp
  Status run_primal();
  [[nodiscard]] int choose_improving() const;
  [[nodiscard]] int choose_blocking(double way, double range) const;
  bool pivot_primal(int position, int entering, double way);

  int columns_;
  int rows_;
  const Interrupt& interrupt_;
  std::vector<double> unit_;
  double cost_unit_ = 1;
  Lines by_row_;
  Lines by_column_;
  std::vector<int> by_length_;  ///< the columns; a loop over them mispredicts fewer ends in this order
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<double> costs_;
  std::vector<double> shifted_costs_;

  std::vector<Place> places_;  ///< as of the last solve or load
  State state_;
  State saved_;
  Factor factor_;
  std::vector<std::uint8_t> is_basic_;
  std::vector<Sketch> unit_sketches_;
  std::vector<int> unfixed_;  ///< columns
  int unfixed_entries_ = 0;
  bool has_free_ = false;

  bool has_factor_ = false;
  bool has_duals_ = false;
  bool is_solved_ = false;
  bool is_shifted_ = false;
  bool is_perturbed_ = false;
  bool is_trial_ = false;
  bool is_careful_ = false;  ///< the next solve ends with the primal method at a finer tolerance
  bool is_infeasible_ = false;
  std::int64_t iterations_ = 0;
  std::int64_t last_iteration_ = 0;
  std::int64_t calls_ = 0;
  Random random_{0};

  // Of the iteration at hand.
  std::vector<double> inverse_row_;
  std::vector<int> inverse_nonzeros_;
  std::vector<double> row_sums_;  ///< all zero between uses
  std::vector<int> row_variables_;
  std::vector<double> row_entries_;
  int row_length_ = 0;
  std::vector<Breakpoint> breakpoints_;
  std::vector<int> flips_;
  std::vector<double> column_;
  std::vector<int> column_nonzeros_;
  std::vector<double> scratch_;
  std::vector<double> references_;  ///< the primal method's pricing weights
};

}  // namespace coppice
