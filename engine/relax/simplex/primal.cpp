#include <algorithm>
#include <cmath>

#include "engine/relax/simplex/simplex.hpp"

namespace coppice {
namespace {

constexpr double least_primal_pivot = 1e-8;

}  // namespace

/// Harris's Devex rule. Returns -1 at the optimum.
int Simplex::choose_improving() const {
  const double tolerance = is_careful_ ? dual_tolerance / 100 : dual_tolerance;
  int best = -1;
  double best_score = 0;
  const auto consider = [&](int variable) {
    const double reduced = state_.reduced[variable];
    const bool is_loose = has_free_ && state_.ways[variable] != 0 && is_free(variable);
    const double gain = is_loose ? std::abs(reduced) : -reduced * state_.ways[variable];
    if (gain > tolerance && gain * gain > best_score * references_[variable])
      std::tie(best, best_score) = std::pair(variable, gain * gain / references_[variable]);
  };
  for (const int column : unfixed_) consider(column);
  for (int row = 0; row < rows_; ++row) consider(columns_ + row);
  return best;
}

/// The position that first stops the entering variable, or -1 if its own range does.
int Simplex::choose_blocking(double way, double range) const {
  const auto room = [&](int at) {
    return std::max(0.0, way * column_[at] > 0 ? state_.basic_values[at] - state_.basic_lower[at]
                                               : state_.basic_upper[at] - state_.basic_values[at]);
  };
  double step = infinity;
  for (int at = 0; at < rows_; ++at) {
    if (std::abs(column_[at]) > least_primal_pivot)
      step = std::min(step, (room(at) + primal_tolerance / 2) / std::abs(column_[at]));
  }
  if (range <= step) return -1;
  int best = -1;
  double largest = least_primal_pivot;
  for (int at = 0; at < rows_; ++at) {
    const double size = std::abs(column_[at]);
    if (size > largest && room(at) <= step * size * (1 + 1e-12))
      std::tie(best, largest) = std::pair(at, size);
  }
  return best;
}

/// Returns false, and changes nothing, if the row and the column disagree on the pivot.
bool Simplex::pivot_primal(int position, int entering, double way) {
  compute_inverse_row(position);
  compute_pivot_row();
  const auto listed = std::find(row_variables_.begin(), row_variables_.begin() + row_length_, entering) -
                      row_variables_.begin();
  const double pivot = listed < row_length_ ? row_entries_[listed] : 0;
  if (!(std::abs(column_[position] - pivot) <= (factor_.updates() == 0 ? 1e-3 : 1e-8) * std::abs(pivot)))
    return false;
  const double reference = references_[entering] / (pivot * pivot);
  for (int at = 0; at < row_length_; ++at) {
    double& other = references_[row_variables_[at]];
    other = std::max(other, reference * row_entries_[at] * row_entries_[at]);
  }
  references_[state_.basic[position]] = std::max(reference, 1.0);
  if (reference > 1e8) std::ranges::fill(references_, 1);
  exchange(position, entering, pivot, way * pivot < 0);
  return true;
}

/// From a feasible basis. It gives up on a ray, which is left to Clp.
Simplex::Status Simplex::run_primal() {
  references_.assign(unit_.size(), 1);
  for (bool is_suspect = false;;) {
    if (std::exchange(is_suspect, false) || is_worn()) {
      if (factor_.updates() == 0 || !rebuild()) return Status::gave_up;
      place_nonbasics(false);
      compute_primals();
    }
    const int entering = choose_improving();
    if (entering < 0) return Status::optimal;
    if (is_out_of_time()) return Status::at_limit;
    const double way = state_.reduced[entering] < 0 ? 1 : -1;
    const double range = upper_[entering] - lower_[entering];
    std::ranges::fill(column_, 0);
    add_column(entering, 1, column_);
    factor_.solve(column_.data());
    if (const int position = choose_blocking(way, range); position >= 0) {
      is_suspect = !pivot_primal(position, entering, way);
      continue;
    }
    if (range == infinity) return Status::gave_up;
    for (int at = 0; at < rows_; ++at) state_.basic_values[at] -= way * range * column_[at];
    state_.ways[entering] = static_cast<std::int8_t>(-state_.ways[entering]);
    ++iterations_;
  }
}

}  // namespace coppice
