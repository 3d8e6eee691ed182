// What the dual and the primal method do alike in an iteration.

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "engine/base/vectorise.hpp"
#include "engine/relax/simplex/simplex.hpp"

namespace coppice {
namespace {

/// Clears the entries under the tolerance, and lists the others. Zeros are skipped a vector at a time.
void list_nonzeros(std::vector<double>& values, double tolerance, std::vector<int>& nonzeros) {
  nonzeros.resize(values.size());
  int* next = nonzeros.data();
  for (std::size_t start = 0; start < values.size(); start += 64) {
    const std::size_t block = std::min<std::size_t>(values.size() - start, 64);
    double* const first = &values[start];
    std::uint64_t bits = 0;
#pragma omp simd reduction(| : bits)
    for (std::uint64_t at = 0; at < block; ++at) {
      const bool counts = std::abs(first[at]) > tolerance;
      first[at] = counts ? first[at] : 0;
      bits |= static_cast<std::uint64_t>(counts) << at;
    }
    for (; bits != 0; bits &= bits - 1) *next++ = static_cast<int>(start) + std::countr_zero(bits);
  }
  nonzeros.resize(static_cast<std::size_t>(next - nonzeros.data()));
}

}  // namespace

void Simplex::add_column(int variable, double weight, std::vector<double>& sum) const {
  if (variable >= columns_) {
    sum[variable - columns_] += weight;
  } else {
    by_column_.for_each(variable, [&](int row, double value) { sum[row] += weight * value; });
  }
}

FOR_EACH_PROCESSOR void Simplex::compute_inverse_row(int position) {
  std::ranges::fill(inverse_row_, 0);
  factor_.inverse_row(position, inverse_row_.data());
  list_nonzeros(inverse_row_, zero, inverse_nonzeros_);
}

/// Lists the nonzeros of the tableau's row in the columns that can move and in all nonbasic slacks, whose
/// reduced costs are the duals. It goes by rows or by columns, whichever has fewer entries.
FOR_EACH_PROCESSOR void Simplex::compute_pivot_row() {
  int* const variables = row_variables_.data();
  double* const entries = row_entries_.data();
  const std::int8_t* const ways = state_.ways.data();
  const double* const weights = inverse_row_.data();
  double* const sums = row_sums_.data();
  int length = 0;
  const auto list = [&](int column, double entry) {
    variables[length] = column;
    entries[length] = entry;
    length += static_cast<int>(std::abs(entry) > zero) & static_cast<int>(ways[column] != 0);
  };
  int row_work = 0;
  for (const int row : inverse_nonzeros_) {
    row_work += by_row_.length(row);
    variables[length] = columns_ + row;
    entries[length] = weights[row];
    length += 1 - is_basic_[columns_ + row];
  }
  if (row_work + 8 * count_of(inverse_nonzeros_) + columns_ / 4 > unfixed_entries_ + count_of(unfixed_)) {
    for (const int column : unfixed_) {
      double sum = 0;
      by_column_.for_each(column, [&](int row, double value) { sum += value * weights[row]; });
      list(column, sum);
    }
  } else {
    for (const int row : inverse_nonzeros_)
      by_row_.for_each(
          row, [&, weight = weights[row]](int column, double value) { sums[column] += weight * value; });
    if (2 * row_work < count_of(unfixed_)) {
      for (const int row : inverse_nonzeros_)
        by_row_.for_each(row, [&](int column, double) { list(column, std::exchange(sums[column], 0)); });
    } else {
      for (const int column : unfixed_) list(column, sums[column]);
      std::ranges::fill(row_sums_, 0);
    }
  }
  row_length_ = length;
}

void Simplex::update_weights(int position) {
  Sketch leaving = state_.sketches[position];
  leaving.scale(1 / column_[position]);
  for (const int at : column_nonzeros_) {
    state_.sketches[at].subtract(column_[at], leaving);
    state_.weights[at] = state_.sketches[at].squared_length();
  }
  state_.sketches[position] = leaving;
  state_.weights[position] = leaving.squared_length();
}

/// `pivot` is the entering variable's entry in the listed row.
FOR_EACH_PROCESSOR void Simplex::exchange(int position, int entering, double pivot, bool to_upper) {
  State& state = state_;
  list_nonzeros(column_, zero / 10, column_nonzeros_);
  const int leaving = state.basic[position];
  const double target = to_upper ? state.basic_upper[position] : state.basic_lower[position];
  const double step = (state.basic_values[position] - target) / column_[position];
  double* const values = state.basic_values.data();
  const double* const column = column_.data();
  const int rows = rows_;
#pragma omp simd
  for (int at = 0; at < rows; ++at) values[at] -= step * column[at];
  values[position] = value_of(entering) + step;
  state.cost += step * state.reduced[entering];

  const double dual_step = state.reduced[entering] / pivot;
  for (int at = 0; at < row_length_ && dual_step != 0; ++at)
    state.reduced[row_variables_[at]] -= dual_step * row_entries_[at];
  state.reduced[entering] = 0;
  state.reduced[leaving] = -dual_step;

  update_weights(position);
  factor_.update(position, column, column_nonzeros_);
  state.basic[position] = entering;
  state.basic_lower[position] = lower_[entering];
  state.basic_upper[position] = upper_[entering];
  is_basic_[entering] = 1;
  is_basic_[leaving] = 0;
  state.ways[entering] = 0;
  state.ways[leaving] =
      static_cast<std::int8_t>(lower_[leaving] == upper_[leaving] ? 0 : (to_upper ? -1 : 1));
  ++iterations_;
}

}  // namespace coppice
