#include <algorithm>
#include <cmath>

#include "engine/base/vectorise.hpp"
#include "engine/relax/simplex/simplex.hpp"

namespace coppice {
namespace {

constexpr double least_dual_pivot = 1e-8;
/// Costs are perturbed when this many pivots of one solve have gained nothing.
constexpr int most_idle_pivots = 12;

}  // namespace

FOR_EACH_PROCESSOR int Simplex::choose_leaving() {
  const double* const values = state_.basic_values.data();
  const double* const lower = state_.basic_lower.data();
  const double* const upper = state_.basic_upper.data();
  const double* const weights = state_.weights.data();
  double* const scores = scratch_.data();
  const int rows = rows_;
  double best = 0;
#pragma omp simd reduction(max : best)
  for (int at = 0; at < rows; ++at) {
    const double below = lower[at] - values[at];
    const double above = values[at] - upper[at];
    const double shortfall = below > above ? below : above;
    const double counted = shortfall > primal_tolerance + 1e-12 * std::abs(values[at]) ? shortfall : 0;
    const double score = scores[at] = counted * counted / weights[at];
    best = score > best ? score : best;
  }
  if (!(best > 0)) return -1;
  const auto position = static_cast<int>(std::ranges::find(scratch_, best) - scratch_.begin());
  return position < rows ? position : -1;
}

/// By how much a flip lessens the row's infeasibility.
double Simplex::drop_of(const Breakpoint& point) const {
  const int variable = row_variables_[point.listed];
  return point.pivot * (upper_[variable] - lower_[variable]);
}

/// Returns their end.
Simplex::Breakpoint* Simplex::list_breakpoints(double sign, double shortfall) {
  Breakpoint* last = breakpoints_.data();
  for (int at = 0; has_free_ && at < row_length_; ++at) {
    if (is_free(row_variables_[at])) state_.ways[row_variables_[at]] = sign * row_entries_[at] > 0 ? 1 : -1;
  }
  // No step goes past a breakpoint that makes the row feasible by itself, which soon rules most others out.
  double longest = 1e100;
  for (int at = 0; at < row_length_; ++at) {
    const int variable = row_variables_[at];
    const double way = state_.ways[variable];
    const Breakpoint point{at, sign * way * row_entries_[at], way * state_.reduced[variable]};
    if (std::min(point.pivot - least_dual_pivot, longest * point.pivot - point.cost) < 0) continue;
    *last++ = point;
    if (drop_of(point) >= shortfall)
      longest = std::min(longest, (std::max(point.cost, 0.0) + 2 * dual_tolerance) / point.pivot);
  }
  return last;
}

/// Passes breakpoints in groups that tie within the tolerance (Harris), for as long as flipping them leaves
/// the row infeasible. It goes back to an earlier group if the last has only small pivots. Returns a place in
/// the listed row, or -1 if the row cannot be made feasible.
FOR_EACH_PROCESSOR int Simplex::choose_entering(double sign, double shortfall) {
  Breakpoint* const first = breakpoints_.data();
  const Breakpoint* const last = list_breakpoints(sign, shortfall);
  const auto harris_step = [](const Breakpoint* from, const Breakpoint* to) {
    double step = infinity;
    for (; from < to; ++from) {
      const double room = std::max(from->cost, 0.0) + dual_tolerance;
      if (room < step * from->pivot) step = room / from->pivot;
    }
    return step * (1 + 1e-12);
  };
  // Moves those within the step to the front, and returns their end.
  const auto pass = [&](Breakpoint* from, const Breakpoint* to, double step, double& rest) {
    for (Breakpoint* point = from; point < to; ++point) {
      if (point->cost > step * point->pivot) continue;
      rest -= drop_of(*point);
      std::swap(*point, *from++);
    }
    return from;
  };

  // Long steps first find the few breakpoints that can matter.
  Breakpoint* near = first;
  double rest = shortfall;
  for (double step = 0; near < last && rest > primal_tolerance;) {
    step = 2 * std::max(2 * step, harris_step(near, last));
    if (!std::isfinite(step)) return -1;
    near = pass(near, last, step, rest);
  }
  if (rest > primal_tolerance || near == first) return -1;

  const Breakpoint* chosen = nullptr;
  const Breakpoint* flipped = first;
  double largest = 0;
  rest = shortfall;
  for (Breakpoint* group = first; group < near && (rest > primal_tolerance || chosen == nullptr);) {
    Breakpoint* const end = pass(group, near, harris_step(group, near), rest);
    if (end == group) return -1;  // the numbers are no longer finite
    const Breakpoint* const best = std::ranges::max_element(group, end, {}, &Breakpoint::pivot);
    largest = std::max(largest, best->pivot);
    if (best->pivot >= std::min(0.1 * largest, 0.1)) std::tie(chosen, flipped) = std::pair(best, group);
    group = end;
  }
  flips_.clear();
  for (const Breakpoint* point = first; point < flipped; ++point)
    flips_.push_back(row_variables_[point->listed]);
  return chosen == nullptr ? -1 : chosen->listed;
}

/// Returns false, and changes nothing, if the row and the column disagree on the pivot.
bool Simplex::pivot_dual(int position, int listed, bool to_upper) {
  const int entering = row_variables_[listed];
  const double pivot = row_entries_[listed];
  std::ranges::fill(column_, 0);
  add_column(entering, 1, column_);
  factor_.solve(column_.data());
  const auto move_of = [&](int variable) {
    return state_.ways[variable] * (upper_[variable] - lower_[variable]);
  };
  const bool is_fresh = factor_.updates() == 0;
  if (!(std::abs(column_[position] - pivot) <= (is_fresh ? 1e-3 : 1e-8) * std::abs(pivot))) return false;
  if (!is_fresh && std::abs(pivot) < 1e-6) return false;

  if (!flips_.empty()) std::ranges::fill(scratch_, 0);
  for (const int variable : flips_) {
    add_column(variable, move_of(variable), scratch_);
    state_.cost += state_.reduced[variable] * move_of(variable);
    state_.ways[variable] = static_cast<std::int8_t>(-state_.ways[variable]);
  }
  if (!flips_.empty()) {
    factor_.solve(scratch_.data());
    std::ranges::transform(state_.basic_values, scratch_, state_.basic_values.begin(), std::minus());
  }
  if (const double wrong = -state_.reduced[entering] * state_.ways[entering]; wrong > 0) {
    wrong > zero ? shift_cost(entering, 0) : void(state_.reduced[entering] = 0);
  }
  exchange(position, entering, pivot, to_upper);
  return true;
}

void Simplex::perturb() {
  is_perturbed_ = true;
  const auto raise = [&](int variable, double size) {
    if (state_.ways[variable] != 0 && !is_free(variable))
      shift_cost(variable, state_.reduced[variable] + state_.ways[variable] * size * (1 + random_.unit()));
  };
  for (const int column : unfixed_) raise(column, 5e-7 * (1 + std::min(std::abs(costs_[column]), 10.0)));
  for (int row = 0; row < rows_; ++row) raise(columns_ + row, 1e-7);
}

Simplex::Status Simplex::run_dual(double cutoff) {
  bool is_suspect = false;
  for (int idle = 0;;) {
    if (std::exchange(is_suspect, false) || is_worn()) {
      if (is_trial_ || factor_.updates() == 0 || !rebuild()) return Status::gave_up;
      place_nonbasics(true);
      compute_primals();
    }
    const int position = choose_leaving();
    if (position < 0) return Status::optimal;
    if (state_.cost > cutoff) return Status::cut_off;
    if (is_out_of_time()) return Status::at_limit;
    compute_inverse_row(position);
    compute_pivot_row();
    const double above = state_.basic_values[position] - state_.basic_upper[position];
    const double below = state_.basic_lower[position] - state_.basic_values[position];
    const int listed = choose_entering(above > below ? 1 : -1, std::max(above, below));
    if (listed < 0) {
      is_infeasible_ = true;
      return Status::infeasible;
    }
    const bool is_idle = std::abs(state_.reduced[row_variables_[listed]]) <= 10 * dual_tolerance;
    is_suspect = !pivot_dual(position, listed, above > below);
    if (is_idle && !is_trial_ && ++idle > (is_perturbed_ ? 100 + rows_ : most_idle_pivots)) {
      perturb();
      idle = 0;
    }
  }
}

}  // namespace coppice
