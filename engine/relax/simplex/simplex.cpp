#include "engine/relax/simplex/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace coppice {

Simplex::Simplex(const Milp& model, std::vector<Place> places, const Interrupt& interrupt)
    : columns_(model.column_count()),
      rows_(model.row_count()),
      interrupt_(interrupt),
      unit_(choose_units(model)),
      by_length_(columns_),
      lower_(unit_.size()),
      upper_(unit_.size()),
      costs_(unit_.size()),
      places_(places.empty() ? places_of(columns_, rows_, {}) : std::move(places)),
      is_basic_(unit_.size()),
      inverse_row_(rows_),
      row_sums_(columns_),
      row_variables_(unit_.size() + 1),
      row_entries_(unit_.size() + 1),
      breakpoints_(unit_.size() + 1),
      column_(rows_),
      scratch_(rows_) {
  by_row_.indices.reserve(model.rows.nonzeros());
  by_row_.values.reserve(model.rows.nonzeros());
  for (int row = 0; row < rows_; ++row) {
    const double scale = 1 / unit_[columns_ + row];
    for (const auto [column, value] : model.rows[row]) by_row_.push(column, value * unit_[column] * scale);
    by_row_.end_line();
    unit_sketches_.push_back(Sketch::of_signs(random_.bits()));
    lower_[columns_ + row] = -model.row_upper[row] * scale;
    upper_[columns_ + row] = -model.row_lower[row] * scale;
  }
  by_column_.transpose(by_row_, columns_, [](int row) { return row; });
  std::vector<int> next(rows_ + 2);
  for (int column = 0; column < columns_; ++column) ++next[by_column_.length(column) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (int column = 0; column < columns_; ++column) {
    by_length_[next[by_column_.length(column)]++] = column;
    set_bounds(column, model.lower[column], model.upper[column]);
  }
  set_costs(model.cost);
  state_.reduced.resize(unit_.size());
  state_.ways.resize(unit_.size());
  adopt_places();
}

void Simplex::set_bounds(int column, double lower, double upper) {
  if (lower_[column] == upper_[column] && lower < upper) has_duals_ = false;
  lower_[column] = lower / unit_[column];
  upper_[column] = upper / unit_[column];
  is_solved_ = false;
}

void Simplex::set_costs(std::span<const double> costs) {
  double exponents = 0;
  int count = 0;
  double largest = 0;
  for (int column = 0; column < columns_; ++column) {
    costs_[column] = costs[column] * unit_[column];
    if (costs_[column] == 0) continue;
    exponents += std::ilogb(costs_[column]);
    largest = std::max(largest, std::abs(costs_[column]));
    ++count;
  }
  const double typical = std::ldexp(1, static_cast<int>(exponents / std::max(count, 1)));
  cost_unit_ = power_of_two_near(std::max(typical, largest / 1e4));
  for (double& cost : costs_) cost /= cost_unit_;
  shifted_costs_ = costs_;
  is_shifted_ = is_perturbed_ = has_duals_ = is_solved_ = false;
}

void Simplex::load_basis(ByteView basis) {
  places_ = places_of(columns_, rows_, basis);
  adopt_places();
}

void Simplex::refresh() {
  has_factor_ = is_solved_ = false;
  is_careful_ = true;
}

void Simplex::adopt_places() {
  bool is_same = has_factor_;
  for (int variable = 0; variable < columns_ + rows_; ++variable) {
    const Place place = places_[variable];
    is_same &= (place == Place::basic) == (is_basic_[variable] != 0);
    is_basic_[variable] = place == Place::basic ? 1 : 0;
    state_.ways[variable] = (place == Place::upper) == (variable < columns_) ? -1 : 1;
  }
  has_factor_ = is_same;
  is_solved_ = false;
}

void Simplex::write_places() {
  for (int variable = 0; variable < columns_ + rows_; ++variable) {
    const bool at_upper = variable < columns_ ? state_.ways[variable] < 0 : state_.ways[variable] > 0;
    places_[variable] = is_basic_[variable] != 0 ? Place::basic : (at_upper ? Place::upper : Place::lower);
  }
}

bool Simplex::factorise() {
  std::vector<int>& basic = state_.basic;
  basic.clear();
  for (int variable = 0; variable < columns_ + rows_; ++variable) {
    if (is_basic_[variable] != 0) basic.push_back(variable);
  }
  has_duals_ = false;
  has_factor_ = factor_.compute(by_column_, rows_, basic);
  if (!has_factor_) return false;
  std::ranges::fill(is_basic_, 0);
  for (const int variable : basic) is_basic_[variable] = 1;
  state_.sketches = unit_sketches_;
  factor_.solve(state_.sketches);
  state_.weights.resize(rows_);
  std::ranges::transform(state_.sketches, state_.weights.begin(), &Sketch::squared_length);
  return true;
}

bool Simplex::rebuild() {
  if (!factorise()) return false;
  compute_duals();
  return true;
}

void Simplex::compute_duals() {
  for (int at = 0; at < rows_; ++at) scratch_[at] = shifted_costs_[state_.basic[at]];
  factor_.solve_transposed(scratch_.data());
  for (const int column : unfixed_) {
    double reduced = shifted_costs_[column];
    by_column_.for_each(column, [&](int row, double value) { reduced -= value * scratch_[row]; });
    state_.reduced[column] = reduced;
  }
  for (int row = 0; row < rows_; ++row)
    state_.reduced[columns_ + row] = shifted_costs_[columns_ + row] - scratch_[row];
  for (const int variable : state_.basic) state_.reduced[variable] = 0;
  has_duals_ = true;
}

void Simplex::shift_cost(int variable, double reduced) {
  if (!is_trial_) {
    shifted_costs_[variable] += reduced - state_.reduced[variable];
    is_shifted_ = true;
  }
  state_.cost += (reduced - state_.reduced[variable]) * value_of(variable);
  state_.reduced[variable] = reduced;
}

void Simplex::remove_shifts() {
  shifted_costs_ = costs_;
  is_shifted_ = is_perturbed_ = has_duals_ = false;
}

/// For the dual method each goes to its cheaper bound, and its cost is shifted if it has none.
void Simplex::place_nonbasics(bool for_dual) {
  has_free_ = false;
  const auto place = [&](int variable) {
    std::int8_t& way = state_.ways[variable];
    if (is_basic_[variable] != 0 || lower_[variable] == upper_[variable]) return void(way = 0);
    const double reduced = state_.reduced[variable];
    if (lower_[variable] > -infinity && upper_[variable] < infinity) {
      if (way == 0 || (for_dual && way * reduced < -dual_tolerance)) way = reduced < 0 ? -1 : 1;
      return;
    }
    way = upper_[variable] < infinity ? -1 : 1;
    const bool is_unbounded = is_free(variable);
    has_free_ |= is_unbounded;
    if (!for_dual || (is_unbounded ? std::abs(reduced) : -way * reduced) <= dual_tolerance) return;
    shift_cost(variable, is_unbounded ? 0 : way * 1e-6 * (1 + random_.unit()));
  };
  for (const int column : unfixed_) place(column);
  for (int row = 0; row < rows_; ++row) place(columns_ + row);
}

void Simplex::compute_primals() {
  std::vector<double>& values = state_.basic_values;
  values.assign(rows_, 0);
  double cost = 0;
  for (int variable = 0; variable < columns_ + rows_; ++variable) {
    const double value = is_basic_[variable] != 0 ? 0 : value_of(variable);
    if (value == 0) continue;
    add_column(variable, -value, values);
    cost += value * shifted_costs_[variable];
  }
  factor_.solve(values.data());
  state_.basic_lower.resize(rows_);
  state_.basic_upper.resize(rows_);
  for (int at = 0; at < rows_; ++at) {
    const int variable = state_.basic[at];
    state_.basic_lower[at] = lower_[variable];
    state_.basic_upper[at] = upper_[variable];
    cost += values[at] * shifted_costs_[variable];
  }
  state_.cost = cost;
}

Simplex::Status Simplex::solve(double cutoff, int iteration_limit) {
  ++calls_;
  is_infeasible_ = false;
  const int stalled = 10'000 + 50 * rows_ + 2 * columns_;
  last_iteration_ = iterations_ + std::min(iteration_limit, stalled);
  if (is_shifted_) remove_shifts();
  unfixed_.resize(columns_ + 1);
  int count = unfixed_entries_ = 0;
  for (const int column : by_length_) {
    const bool is_fixed = lower_[column] == upper_[column];
    unfixed_[count] = column;
    count += is_fixed ? 0 : 1;
    unfixed_entries_ += is_fixed ? 0 : by_column_.length(column);
    state_.ways[column] = is_fixed ? std::int8_t{0} : state_.ways[column];
  }
  unfixed_.resize(count);
  if (!has_factor_ && !factorise()) return Status::gave_up;
  Status status = run(cutoff / cost_unit_);
  if (status == Status::at_limit && iterations_ >= last_iteration_ && iteration_limit > stalled)
    status = Status::gave_up;
  is_careful_ = false;
  is_solved_ = status == Status::optimal;
  write_places();
  return status;
}

/// The two methods take turns until neither has anything to do. With shifted costs the cutoff is only a hint,
/// so each time it misleads it is raised.
Simplex::Status Simplex::run(double cutoff) {
  double margin = 1e-9 * (1 + std::abs(cutoff));
  for (int turn = 0; turn < 20; ++turn, margin *= 30) {
    if (!has_duals_) compute_duals();
    place_nonbasics(true);
    compute_primals();
    Status status = run_dual(cutoff + margin);
    const bool needs_primal = is_shifted_ || (is_careful_ && status == Status::optimal);
    if (!needs_primal || (status != Status::optimal && status != Status::cut_off)) return status;
    remove_shifts();
    if (status == Status::cut_off) continue;
    compute_duals();
    const std::int64_t before = iterations_;
    status = run_primal();
    is_careful_ = false;
    if (status != Status::optimal) return status;
    if (iterations_ == before) {
      compute_primals();
      return status;
    }
  }
  return Status::gave_up;
}

/// In a wide LP a trial seldom gets as far as the columns with large reduced costs, so they are held where
/// they are until the next solve.
void Simplex::leave_out_costly_columns() {
  const int most = 200 + 3 * rows_;
  if (count_of(unfixed_) < 3 * most / 2) return;
  std::vector<double> sizes;
  sizes.reserve(unfixed_.size());
  for (const int column : unfixed_) sizes.push_back(std::abs(state_.reduced[column]));
  std::ranges::nth_element(sizes, sizes.begin() + most);
  std::erase_if(unfixed_, [&](int column) {
    if (state_.ways[column] <= 0 || state_.reduced[column] <= sizes[most] + 1e-7) return false;
    state_.ways[column] = 0;
    unfixed_entries_ -= by_column_.length(column);
    has_duals_ = is_solved_ = false;
    return true;
  });
}

bool Simplex::prepare_trials() {
  if (!is_solved_) return false;
  if (factor_.updates() > 20) {
    if (!rebuild()) return is_solved_ = false;
    place_nonbasics(false);
    compute_primals();
  }
  leave_out_costly_columns();
  saved_ = state_;
  return true;
}

double Simplex::try_bound(int column, bool is_upper, double value, double cutoff, int iteration_limit) {
  const auto position = std::ranges::find(state_.basic, column) - state_.basic.begin();
  if (position == rows_) return cost();
  ++iterations_;
  const int updates = factor_.updates();
  double& bound = (is_upper ? upper_ : lower_)[column];
  const double old = std::exchange(bound, value / unit_[column]);
  (is_upper ? state_.basic_upper : state_.basic_lower)[position] = bound;
  last_iteration_ = iterations_ + iteration_limit;
  is_trial_ = true;
  const Status status = run_dual(cutoff / cost_unit_);
  const double reached = status == Status::infeasible || status == Status::cut_off ? infinity : cost();
  is_trial_ = is_infeasible_ = false;
  bound = old;
  factor_.take_back_to(updates);
  for (const int variable : state_.basic) is_basic_[variable] = 0;
  state_ = saved_;
  for (const int variable : state_.basic) is_basic_[variable] = 1;
  return reached;
}

void Simplex::read_values(std::vector<double>& values) const {
  values.resize(columns_);
  for (int column = 0; column < columns_; ++column) values[column] = value_of(column) * unit_[column];
  for (int at = 0; at < rows_; ++at) {
    if (const int column = state_.basic[at]; column < columns_)
      values[column] = state_.basic_values[at] * unit_[column];
  }
}

void Simplex::read_multipliers(std::vector<double>& multipliers) const {
  multipliers.resize(rows_);
  for (int row = 0; row < rows_; ++row) {
    const double scaled = is_infeasible_ ? inverse_row_[row] : -state_.reduced[columns_ + row] * cost_unit_;
    multipliers[row] =
        std::abs(scaled) > (is_infeasible_ ? zero : zero * cost_unit_) ? scaled / unit_[columns_ + row] : 0;
  }
}

std::vector<std::vector<Term>> Simplex::tableau_rows(std::span<const int> columns) {
  std::vector<std::vector<Term>> rows(columns.size());
  if (has_factor_ || factorise())
    std::ranges::transform(columns, rows.begin(), [&](int column) { return tableau_row(column); });
  return rows;
}

std::vector<Term> Simplex::tableau_row(int column) {
  const auto position = static_cast<int>(std::ranges::find(state_.basic, column) - state_.basic.begin());
  if (position == rows_) return {};
  compute_inverse_row(position);
  std::vector<Term> weights;
  for (const int row : inverse_nonzeros_) {
    if (std::abs(inverse_row_[row]) > 1e-11)
      weights.push_back({row, inverse_row_[row] * unit_[column] / unit_[columns_ + row]});
  }
  return weights;
}

}  // namespace coppice
