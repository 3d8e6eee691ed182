#include "engine/relax/tableau.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/vectorise.hpp"

namespace coppice {
namespace {

// Entries and costs are scaled to about 1.
constexpr double primal_tolerance = 2e-9;
constexpr double dual_tolerance = 1e-11;
constexpr double least_pivot = 1e-8;
constexpr double zero = 1e-14;

constexpr int lanes = 4;

/// A pivot on so many entries is one unit of work.
constexpr double entries_per_work = 15'000;
constexpr double entries_per_pivot = 500;  ///< what a pivot costs besides
constexpr int pivots_per_call = 3;

}  // namespace

Tableau::Tableau(const Milp& model, std::vector<Place> places)
    : columns_(model.column_count()),
      rows_(model.row_count()),
      width_((columns_ + lanes - 1) / lanes * lanes),
      unit_(choose_units(model)),
      lower_(model.lower),
      upper_(model.upper),
      original_(static_cast<std::size_t>(rows_ + 1) * width_),
      places_(std::move(places)),
      breakpoints_(width_) {
  lower_.insert(lower_.end(), model.row_lower.begin(), model.row_lower.end());
  upper_.insert(upper_.end(), model.row_upper.begin(), model.row_upper.end());
  for (int variable = 0; variable < columns_ + rows_; ++variable)
    set_bounds(variable, lower_[variable], upper_[variable]);
  for (int at = 0; at < rows_; ++at) {
    for (const auto [column, value] : model.rows[at])
      original_[static_cast<std::size_t>(at) * width_ + column] =
          value * unit_[column] / unit_[columns_ + at];
  }
  set_costs(model.cost);
  if (places_.empty()) load_basis({});
  state_.basic.resize(rows_);
  state_.nonbasic.resize(columns_);
  state_.basic_values.resize(rows_);
  for (auto* per_slot : {&state_.values, &state_.ways, &state_.ranges}) per_slot->resize(width_);
}

void Tableau::set_costs(std::span<const double> costs) {
  double largest = 0;
  for (int column = 0; column < columns_; ++column)
    largest = std::max(largest, std::abs(costs[column]) * unit_[column]);
  cost_unit_ = power_of_two_near(largest);
  for (int column = 0; column < columns_; ++column)
    original_[static_cast<std::size_t>(rows_) * width_ + column] = costs[column] * unit_[column] / cost_unit_;
  refresh();
}

void Tableau::load_basis(ByteView basis) {
  places_ = places_of(columns_, rows_, basis);
  is_at_places_ = false;
}

void Tableau::start_from_slacks() {
  state_.entries = original_;
  std::iota(state_.nonbasic.begin(), state_.nonbasic.end(), 0);
  std::iota(state_.basic.begin(), state_.basic.end(), columns_);
  age_ = -rows_;
  is_at_places_ = false;
}

/// A variable that would make the basis singular stays out.
void Tableau::pivot_to_places() {
  for (int slot = 0; slot < columns_; ++slot) {
    if (places_[state_.nonbasic[slot]] != Place::basic) continue;
    int best = -1;
    double largest = least_pivot;
    for (int at = 0; at < rows_; ++at) {
      const double size = std::abs(row(at)[slot]);
      if (size > largest && places_[state_.basic[at]] != Place::basic)
        std::tie(best, largest) = std::pair(at, size);
    }
    if (best >= 0) exchange(best, slot);
  }
  is_at_places_ = true;
}

void Tableau::put(int slot, bool at_upper) {
  const int variable = state_.nonbasic[slot];
  const double range = state_.ranges[slot] = upper_[variable] - lower_[variable];
  state_.values[slot] = at_upper ? upper_[variable] : lower_[variable];
  state_.ways[slot] = range == 0 ? 0 : (at_upper ? -1 : 1);
}

/// Each goes to its cheaper bound. Returns false if one has none.
bool Tableau::place_nonbasics() {
  double* const costs = row(rows_);
  has_free_slot_ = false;
  for (int slot = 0; slot < columns_; ++slot) {
    const int variable = state_.nonbasic[slot];
    const bool at_upper =
        std::abs(costs[slot]) <= 10 * dual_tolerance ? places_[variable] == Place::upper : costs[slot] < 0;
    put(slot, at_upper);
    if (std::isfinite(state_.values[slot])) continue;
    if (std::abs(costs[slot]) > 100 * dual_tolerance) return false;
    costs[slot] = 0;
    put(slot, !at_upper);
    if (std::isfinite(state_.values[slot])) continue;
    state_.values[slot] = 0;
    has_free_slot_ = true;
  }
  const double* const values = state_.values.data();
  for (int at = 0; at < rows_; ++at) {
    const double* const entries = row(at);
    state_.basic_values[at] = sum_in_lanes(width_, [&](int slot) { return entries[slot] * values[slot]; });
  }
  return true;
}

int Tableau::choose_row() const {
  int best = -1;
  double best_score = 0;
  const double* const ways = state_.ways.data();
  for (int at = 0; at < rows_; ++at) {
    const double value = state_.basic_values[at];
    const double shortfall = std::max(lower_[state_.basic[at]] - value, value - upper_[state_.basic[at]]);
    if (shortfall <= primal_tolerance + 1e-13 * std::abs(value) || shortfall * shortfall <= best_score)
      continue;
    const double* const entries = row(at);
    const double score = shortfall * shortfall / (1 + sum_in_lanes(width_, [&](int slot) {
                                                    const double entry = entries[slot] * ways[slot];
                                                    return entry * entry;
                                                  }));
    if (score > best_score) std::tie(best, best_score) = std::pair(at, score);
  }
  return best;
}

/// Passes breakpoints in groups that tie within the tolerance (Harris), and flips their variables for as long
/// as the row stays infeasible. Returns the entering slot, or -1 if there is none.
int Tableau::choose_slot(int leaving, double sign, double shortfall) {
  const double* const entries = row(leaving);
  const double* const costs = row(rows_);
  for (int slot = 0; has_free_slot_ && slot < columns_; ++slot) {
    const int variable = state_.nonbasic[slot];
    if (std::isinf(lower_[variable]) && std::isinf(upper_[variable]))
      state_.ways[slot] = sign * entries[slot] > 0 ? 1 : -1;
  }
  Breakpoint* const first = breakpoints_.data();
  Breakpoint* end = first;
  for (int slot = 0; slot < columns_; ++slot) {
    *end = {slot, sign * entries[slot] * state_.ways[slot], costs[slot] * state_.ways[slot]};
    end += end->pivot > least_pivot ? 1 : 0;
  }
  while (end > first) {
    double step = infinity;
    for (const Breakpoint* point = first; point < end; ++point)
      step = std::min(step, (std::max(point->cost, 0.0) + dual_tolerance) / point->pivot);
    Breakpoint* const group =
        std::partition(first, end, [&](const Breakpoint& point) { return point.cost > step * point.pivot; });
    if (group == end) return -1;  // the numbers are no longer finite
    for (const Breakpoint* point = group; point < end; ++point)
      shortfall -= point->pivot * state_.ranges[point->slot];
    if (shortfall <= primal_tolerance)
      return std::ranges::max_element(group, end, {}, &Breakpoint::pivot)->slot;
    for (; end > group; --end) {
      const int slot = end[-1].slot;
      move(slot, state_.ways[slot] * state_.ranges[slot]);
      put(slot, state_.ways[slot] > 0);
    }
  }
  return -1;
}

void Tableau::move(int slot, double step) {
  for (int at = 0; at < rows_; ++at) state_.basic_values[at] += row(at)[slot] * step;
}

void Tableau::exchange(int leaving, int slot) {
  double* const pivot_row = row(leaving);
  const double factor = -1 / pivot_row[slot];
  const int width = width_;
  pivot_row[slot] = -1;
#pragma omp simd
  for (int other = 0; other < width; ++other) pivot_row[other] *= factor;
  for (int at = 0; at <= rows_; ++at) {
    double* const entries = row(at);
    const double weight = entries[slot];
    if (at == leaving || weight == 0) continue;
    if (std::abs(weight) > zero) {
#pragma omp simd
      for (int other = 0; other < width; ++other) entries[other] += weight * pivot_row[other];
    }
    entries[slot] = std::abs(weight) > zero ? weight * pivot_row[slot] : 0;
  }
  std::swap(state_.basic[leaving], state_.nonbasic[slot]);
  age_ += std::abs(factor) > 1e4 ? 50 : 1;
  ++pivots_;
}

double Tableau::cost() const {
  const double* const costs = row(rows_);
  return cost_unit_ * sum_in_lanes(width_, [&](int slot) { return costs[slot] * state_.values[slot]; });
}

FOR_EACH_PROCESSOR Tableau::Status Tableau::iterate(double cutoff, int iteration_limit) {
  const int stalled = 100 + 10 * rows_;
  for (int iteration = 0;; ++iteration) {
    const int leaving = choose_row();
    if (leaving < 0) return Status::optimal;
    if (cutoff < infinity && cost() > cutoff + 1e-9 * (cost_unit_ + std::abs(cutoff))) return Status::cut_off;
    if (iteration == iteration_limit) return Status::at_limit;
    if (iteration == stalled) return Status::gave_up;
    const int variable = state_.basic[leaving];
    const bool to_upper = state_.basic_values[leaving] > upper_[variable];
    const double target = to_upper ? upper_[variable] : lower_[variable];
    const int slot = choose_slot(leaving, to_upper ? -1 : 1, std::abs(target - state_.basic_values[leaving]));
    if (slot < 0) {
      infeasible_row_ = leaving;
      return Status::infeasible;
    }
    if (row(rows_)[slot] * state_.ways[slot] < 0) row(rows_)[slot] = 0;
    const double step = (target - state_.basic_values[leaving]) / row(leaving)[slot];
    move(slot, step);
    state_.basic_values[leaving] = state_.values[slot] + step;
    exchange(leaving, slot);
    put(slot, to_upper);
  }
}

FOR_EACH_PROCESSOR Tableau::Status Tableau::run(double cutoff, int iteration_limit) {
  infeasible_row_ = -1;
  if (age_ > 100 + 5 * rows_) start_from_slacks();
  if (!is_at_places_) pivot_to_places();
  if (!place_nonbasics()) return Status::gave_up;
  const Status status = iterate(cutoff, iteration_limit);
  for (const int variable : state_.basic) places_[variable] = Place::basic;
  for (int slot = 0; slot < columns_; ++slot)
    places_[state_.nonbasic[slot]] = state_.ways[slot] < 0 ? Place::upper : Place::lower;
  return status;
}

Tableau::Status Tableau::solve(double cutoff, int iteration_limit) {
  ++calls_;
  return run(cutoff, iteration_limit);
}

double Tableau::work() const {
  return static_cast<double>(pivots_ + pivots_per_call * calls_) *
         (static_cast<double>(original_.size()) + entries_per_pivot) / entries_per_work;
}

double Tableau::try_bound(int column, bool is_upper, double value, double cutoff, int iteration_limit) {
  ++pivots_;
  saved_ = state_;
  const int age = age_;
  double& bound = (is_upper ? upper_ : lower_)[column];
  const double old = std::exchange(bound, value / unit_[column]);
  const Status status = iterate(cutoff, iteration_limit);
  const double reached = status == Status::infeasible || status == Status::cut_off ? infinity : cost();
  bound = old;
  age_ = age;
  infeasible_row_ = -1;
  std::swap(state_, saved_);
  return reached;
}

void Tableau::read_values(std::vector<double>& values) const {
  values.resize(columns_);
  const auto read = [&](int variable, double value) {
    if (variable < columns_) values[variable] = value * unit_[variable];
  };
  for (int slot = 0; slot < columns_; ++slot) read(state_.nonbasic[slot], state_.values[slot]);
  for (int at = 0; at < rows_; ++at) read(state_.basic[at], state_.basic_values[at]);
}

void Tableau::read_multipliers(std::vector<double>& multipliers) const {
  multipliers.assign(rows_, 0);
  const bool is_ray = infeasible_row_ >= 0;
  const auto read = [&](int variable, double entry) {
    if (variable >= columns_) multipliers[variable - columns_] = entry / unit_[variable];
  };
  const double* const entries = row(is_ray ? infeasible_row_ : rows_);
  for (int slot = 0; slot < columns_; ++slot)
    read(state_.nonbasic[slot], entries[slot] * (is_ray ? 1 : cost_unit_));
  if (is_ray) read(state_.basic[infeasible_row_], -1);
}

}  // namespace coppice
