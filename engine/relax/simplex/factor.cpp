#include "engine/relax/simplex/factor.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "engine/base/vectorise.hpp"

namespace coppice {
namespace {

constexpr double negligible = 1e-14;
constexpr int most_updates = 150;
/// A vector unit takes so many entries of a dense column in the time of one sparse entry.
constexpr int dense_advantage = 4;
/// Computing an entry of the factors takes as long as applying so many.
constexpr double work_per_entry = 40;

void subtract(const Lines& lines, int line, double weight, double* vector) {
  lines.for_each(line, [&](int index, double value) { vector[index] -= weight * value; });
}

}  // namespace

bool Factor::compute(const Lines& columns, int rows, std::vector<int>& basic) {
  rows_ = rows;
  take_back_to(0);
  update_work_ = 0;
  if (!elimination_.run(columns, rows, basic, factors_)) return false;
  list_operations();
  return true;
}

/// Operations with the same source follow each other, so none waits for the one before it.
void Factor::list_operations() {
  const std::vector<int>& pivot_rows = factors_.pivot_rows;
  Lines& upper = factors_.upper;
  is_slack_.assign(rows_, 1);
  diagonal_.assign(rows_, 1);
  for (int pivot = 0; pivot < upper.size(); ++pivot) {
    is_slack_[pivot_rows[pivot]] = 0;
    diagonal_[pivot_rows[pivot]] = factors_.inverse_pivots[pivot];
    for (int at = upper.starts[pivot]; at < upper.starts[pivot + 1]; ++at)
      upper.values[at] *= factors_.inverse_pivots[pivot];
  }
  upper_by_row_.transpose(upper, rows_, [&](int pivot) { return pivot_rows[pivot]; });
  lower_by_row_.transpose(factors_.lower, rows_, [&](int pivot) { return factors_.lower_rows[pivot]; });

  Operation* next = nullptr;
  const auto list = [&](const Lines& lines, int line, int source) {
    lines.for_each(line, [&](int target, double weight) { *next++ = {target, source, weight}; });
  };
  forward_.resize(upper.indices.size() + factors_.lower.indices.size());
  next = forward_.data();
  for (int pivot = 0; pivot < factors_.lower.size(); ++pivot)
    list(factors_.lower, pivot, factors_.lower_rows[pivot]);
  for (int pivot = upper.size() - 1; pivot >= 0; --pivot) list(upper, pivot, pivot_rows[pivot]);
  backward_.resize(forward_.size());
  next = backward_.data();
  for (const int row : pivot_rows) list(upper_by_row_, row, row);
  for (const int row : pivot_rows | std::views::reverse) list(lower_by_row_, row, row);
  backward_.resize(static_cast<std::size_t>(next - backward_.data()));
}

FOR_EACH_PROCESSOR void Factor::solve(double* vector) {
  const int rows = rows_;
  for (const auto [target, source, weight] : forward_) vector[target] -= weight * vector[source];
  const double* const diagonal = diagonal_.data();
#pragma omp simd
  for (int row = 0; row < rows; ++row) vector[row] *= diagonal[row];
  int work = 0;
  for (int update = 0; update < updates(); ++update) {
    double& entry = vector[update_rows_[update]];
    const double weight = entry = std::abs(entry) > negligible ? entry * update_pivots_[update] : 0;
    work += 5;
    if (weight == 0) continue;
    if (is_dense_[update] == 0) {
      subtract(sparse_updates_, update, weight, vector);
      work += 10 + sparse_updates_.length(update);
      continue;
    }
    const double* const column = update_column(update);
#pragma omp simd
    for (int row = 0; row < rows; ++row) vector[row] -= weight * column[row];
    work += 10 + rows / dense_advantage;
  }
  update_work_ += work;
}

FOR_EACH_PROCESSOR void Factor::solve(std::span<Sketch> vector) const {
  for (const auto [target, source, weight] : forward_) vector[target].subtract(weight, vector[source]);
  for (const int row : factors_.pivot_rows) vector[row].scale(diagonal_[row]);
}

void Factor::finish_transposed(double* vector) const {
  for (const auto [target, source, weight] : backward_) vector[target] -= weight * vector[source];
}

FOR_EACH_PROCESSOR void Factor::solve_transposed(double* vector) const {
  for (int update = updates() - 1; update >= 0; --update) {
    double sum = vector[update_rows_[update]];
    if (is_dense_[update] == 0) {
      sparse_updates_.for_each(update, [&](int row, double value) { sum -= value * vector[row]; });
    } else {
      const double* const column = update_column(update);
      sum -= sum_in_lanes(rows_, [&](int row) { return column[row] * vector[row]; });
    }
    vector[update_rows_[update]] = sum * update_pivots_[update];
  }
  for (const int row : factors_.pivot_rows) vector[row] *= diagonal_[row];
  for (int row = 0; row < rows_; ++row) {
    if (is_slack_[row] != 0 && vector[row] != 0) subtract(upper_by_row_, row, vector[row], vector);
  }
  finish_transposed(vector);
}

/// The updates can fill only their own pivot rows, so each takes a few entries of its dense column.
void Factor::inverse_row(int row, double* vector) {
  vector[row] = 1;
  touched_.assign(1, row);
  int work = 0;
  for (int update = updates() - 1; update >= 0; --update) {
    const double* const column = update_column(update);
    const int pivot_row = update_rows_[update];
    double sum = vector[pivot_row];
    for (const int other : touched_) sum -= column[other] * vector[other];
    work += 5 + count_of(touched_);
    if (vector[pivot_row] == 0 && std::abs(sum) <= negligible) continue;
    if (vector[pivot_row] == 0) touched_.push_back(pivot_row);
    // An exact zero would be listed again.
    vector[pivot_row] = sum == 0 ? 1e-50 : sum * update_pivots_[update];
  }
  update_work_ += work;
  for (const int other : touched_) vector[other] *= diagonal_[other];
  for (const int other : touched_) {
    if (is_slack_[other] != 0) subtract(upper_by_row_, other, vector[other], vector);
  }
  finish_transposed(vector);
}

void Factor::update(int row, const double* column, std::span<const int> nonzeros) {
  const std::size_t start = static_cast<std::size_t>(updates()) * rows_;
  dense_updates_.resize(std::max(dense_updates_.size(), start + rows_));
  std::copy_n(column, rows_, &dense_updates_[start]);
  dense_updates_[start + row] = 0;
  update_rows_.push_back(row);
  update_pivots_.push_back(1 / column[row]);
  is_dense_.push_back(count_of(nonzeros) * dense_advantage > rows_ ? 1 : 0);
  for (const int other : is_dense_.back() == 0 ? nonzeros : std::span<const int>()) {
    if (other != row) sparse_updates_.push(other, column[other]);
  }
  sparse_updates_.end_line();
}

void Factor::take_back_to(int updates) {
  update_rows_.resize(updates);
  update_pivots_.resize(updates);
  is_dense_.resize(updates);
  sparse_updates_.truncate(updates);
}

bool Factor::is_worn(double other_work) const {
  const auto entries = static_cast<double>(forward_.size() + 2 * factors_.pivot_rows.size());
  return updates() >= most_updates ||
         (updates() >= 10 && update_work_ > work_per_entry * entries + other_work);
}

}  // namespace coppice
