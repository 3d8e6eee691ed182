#include "engine/relax/simplex/elimination.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>
#include <utility>

#include "engine/base/vectorise.hpp"

namespace coppice {
namespace {

constexpr int largest_nucleus = 2500;
constexpr double least_diagonal = 1e-10;
/// A pivot of the nucleus is at least this share of the largest entry in its column.
constexpr double threshold = 0.1;
constexpr double cancelled = 1e-14;
constexpr int gone = 1 << 30;  // as a count

template <class Visit>
void for_each_bit(const std::uint64_t* bits, const std::uint64_t* mask, int words, const Visit& visit) {
  for (int word = 0; word < words; ++word) {
    for (std::uint64_t rest = bits[word] & mask[word]; rest != 0; rest &= rest - 1)
      visit(64 * word + std::countr_zero(rest));
  }
}

/// Adds the live bits of `from` to `to`, and returns how many live ones that then has.
int unite(std::uint64_t* to, const std::uint64_t* from, const std::uint64_t* live, int words) {
  int count = 0;
  for (int word = 0; word < words; ++word) {
    to[word] |= from[word] & live[word];
    count += std::popcount(to[word] & live[word]);
  }
  return count;
}

void flip(std::uint64_t* bits, int at) { bits[at / 64] ^= std::uint64_t{1} << at % 64; }

int place_of_least(std::span<const int> counts) {
  int least = gone;
  for (const int count : counts) least = std::min(least, count);
  return static_cast<int>(std::ranges::find(counts, least) - counts.begin());
}

}  // namespace

void Elimination::record_pivot(int row, int column, double pivot) {
  Triangles& factors = *factors_;
  owner_[row] = variables_[column];
  factors.pivot_rows.push_back(row);
  factors.inverse_pivots.push_back(1 / pivot);
  factors.upper.end_line();
  if (count_of(factors.lower.indices) == factors.lower.starts.back()) return;
  for (int at = factors.lower.starts.back(); at < count_of(factors.lower.values); ++at)
    factors.lower.values[at] /= pivot;
  factors.lower.end_line();
  factors.lower_rows.push_back(row);
}

/// The pivot is alone in its row or its column, so no other entry changes.
void Elimination::pivot_alone(int row, int column) {
  double pivot = 0;
  double largest = 0;
  open_columns_.for_each(column, [&](int other, double value) {
    if (other == row) pivot = value;
    if (owner_[other] < 0) largest = std::max(largest, std::abs(value));
  });
  if (std::abs(pivot) < least_diagonal || std::abs(pivot) < 1e-4 * largest) return;
  matrix_->for_each(variables_[column], [&](int other, double value) {
    if (owner_[other] >= 0) return factors_->upper.push(other, value);
    if (other == row) return;
    factors_->lower.push(other, value);
    if (--row_counts_[other] == 1) stack_.push_back(~other);
  });
  record_pivot(row, column, pivot);
  row_counts_[row] = column_counts_[column] = gone;
  open_rows_.for_each(row, [&](int other, double) {
    if (column_counts_[other] == gone) return;
    if (--column_counts_[other] == 1) stack_.push_back(other);
  });
}

/// The stack has columns, and rows as their complements. Columns go first, because they leave no multipliers.
void Elimination::take_singletons() {
  stack_.clear();
  for (int row = 0; row < count_of(owner_); ++row) {
    if (row_counts_[row] == 1) stack_.push_back(~row);
  }
  for (int column = 0; column < count_of(variables_); ++column) {
    if (column_counts_[column] == 1) stack_.push_back(column);
  }
  while (!stack_.empty()) {
    int column = stack_.back();
    int row = ~column;
    stack_.pop_back();
    if ((column >= 0 ? column_counts_[column] : row_counts_[row]) != 1) continue;
    if (column >= 0) {
      open_columns_.for_each(column, [&](int other, double) { row = owner_[other] < 0 ? other : row; });
    } else {
      open_rows_.for_each(
          row, [&](int other, double) { column = column_counts_[other] != gone ? other : column; });
    }
    pivot_alone(row, column);
  }
}

void Elimination::load_nucleus() {
  const int height = count_of(nucleus_rows_);
  width_ = count_of(nucleus_columns_);
  words_ = (std::max(height, width_) + 63) / 64;
  entries_.resize(std::max(entries_.size(), static_cast<std::size_t>(height) * width_));
  row_bits_.assign(static_cast<std::size_t>(height) * words_, 0);
  column_bits_.assign(static_cast<std::size_t>(width_) * words_, 0);
  live_rows_.assign(words_, 0);
  live_columns_.assign(words_, 0);
  place_of_row_.assign(owner_.size(), -1);
  for (int row = 0; row < height; ++row) {
    place_of_row_[nucleus_rows_[row]] = row;
    row_counts_[row] = row_counts_[nucleus_rows_[row]];
    flip(live_rows_.data(), row);
  }
  for (int column = 0; column < width_; ++column) {
    column_counts_[column] = column_counts_[nucleus_columns_[column]];
    flip(live_columns_.data(), column);
    open_columns_.for_each(nucleus_columns_[column], [&](int whole_row, double value) {
      const int row = place_of_row_[whole_row];
      if (row < 0) return;
      entry(row, column) = value;
      flip(row_bits(row), column);
      flip(column_bits(column), row);
    });
  }
  row_counts_.resize(height);
  column_counts_.resize(width_);
}

/// The shortest row with an entry that is large enough, or -1.
int Elimination::best_row_in(int column) const {
  const Word* const bits = &column_bits_[static_cast<std::size_t>(column) * words_];
  double largest = 0;
  for_each_bit(bits, live_rows_.data(), words_,
               [&](int row) { largest = std::max(largest, std::abs(entry(row, column))); });
  int best = -1;
  std::pair least(gone, 0.0);
  for_each_bit(bits, live_rows_.data(), words_, [&](int row) {
    const std::pair rank(row_counts_[row], -std::abs(entry(row, column)));
    if (-rank.second >= threshold * largest && rank < least) std::tie(best, least) = std::pair(row, rank);
  });
  return largest < least_diagonal ? -1 : best;
}

void Elimination::retire(int column) {
  for_each_bit(column_bits(column), column_bits(column), words_, [&](int row) { entry(row, column) = 0; });
  column_counts_[column] = gone;
}

void Elimination::eliminate(int row, int column) {
  const double pivot = std::exchange(entry(row, column), 0);
  flip(live_rows_.data(), row);
  flip(live_columns_.data(), column);
  stack_.clear();
  for_each_bit(row_bits(row), live_columns_.data(), words_, [&](int other) {
    stack_.push_back(other);
    column_counts_[other] = unite(column_bits(other), column_bits(column), live_rows_.data(), words_);
  });
  matrix_->for_each(variables_[nucleus_columns_[column]], [&](int other, double value) {
    if (place_of_row_[other] < 0 && owner_[other] >= 0) factors_->upper.push(other, value);
  });
  const double* const source = &entry(row, 0);
  const int width = width_;
  for_each_bit(column_bits(column), column_bits(column), words_, [&](int other) {
    const double value = std::exchange(entry(other, column), 0);
    const bool is_live = row_counts_[other] != gone && other != row;
    if (is_live) row_counts_[other] = unite(row_bits(other), row_bits(row), live_columns_.data(), words_);
    if (std::abs(value) < cancelled) return;
    if (!is_live) return factors_->upper.push(nucleus_rows_[other], value);
    factors_->lower.push(nucleus_rows_[other], value);
    const double weight = value / pivot;
    double* const target = &entry(other, 0);
    if (5 * count_of(stack_) > width) {
#pragma omp simd
      for (int at = 0; at < width; ++at) target[at] -= weight * source[at];
    } else {
      for (const int at : stack_) target[at] -= weight * source[at];
    }
  });
  row_counts_[row] = column_counts_[column] = gone;
  record_pivot(nucleus_rows_[row], nucleus_columns_[column], pivot);
}

/// Tries the shortest column, and the shortest one that meets the shortest row.
FOR_EACH_PROCESSOR void Elimination::eliminate_nucleus() {
  for (int left = width_; left > 0; --left) {
    int column = place_of_least(column_counts_);
    int row = best_row_in(column);
    if (row < 0) {
      flip(live_columns_.data(), column);
      retire(column);
      continue;
    }
    const auto fill = [&](int one, int other) {
      return (row_counts_[one] - 1) * (column_counts_[other] - 1);
    };
    if (fill(row, column) > 1) {
      int rival = -1;
      for_each_bit(row_bits(place_of_least(row_counts_)), live_columns_.data(), words_, [&](int other) {
        if (rival < 0 || column_counts_[other] < column_counts_[rival]) rival = other;
      });
      const int its_row = rival < 0 || rival == column ? -1 : best_row_in(rival);
      if (its_row >= 0 && fill(its_row, rival) < fill(row, column))
        std::tie(row, column) = std::pair(its_row, rival);
    }
    eliminate(row, column);
  }
}

bool Elimination::run(const Lines& columns, int rows, std::vector<int>& basic, Triangles& factors) {
  matrix_ = &columns;
  factors_ = &factors;
  factors.pivot_rows.clear();
  factors.inverse_pivots.clear();
  factors.lower_rows.clear();
  factors.upper.clear();
  factors.lower.clear();
  owner_.assign(rows, -1);
  variables_.clear();
  for (const int variable : basic) {
    variable < columns.size() ? variables_.push_back(variable)
                              : void(owner_[variable - columns.size()] = variable);
  }
  open_columns_.clear();
  column_counts_.clear();
  for (const int variable : variables_) {
    columns.for_each(variable, [&](int row, double value) {
      if (owner_[row] < 0) open_columns_.push(row, value);
    });
    open_columns_.end_line();
    column_counts_.push_back(open_columns_.length(open_columns_.size() - 1));
  }
  open_rows_.transpose(open_columns_, rows, [](int column) { return column; });
  row_counts_.resize(rows);
  for (int row = 0; row < rows; ++row) row_counts_[row] = open_rows_.length(row);
  take_singletons();

  nucleus_rows_.clear();
  nucleus_columns_.clear();
  for (int row = 0; row < rows; ++row) {
    if (owner_[row] < 0 && row_counts_[row] > 0) nucleus_rows_.push_back(row);
  }
  for (int column = 0; column < count_of(variables_); ++column) {
    if (column_counts_[column] != gone) nucleus_columns_.push_back(column);
  }
  if (std::max(count_of(nucleus_rows_), count_of(nucleus_columns_)) > largest_nucleus) return false;
  if (!nucleus_columns_.empty() && !nucleus_rows_.empty()) {
    load_nucleus();
    eliminate_nucleus();
  }
  for (int row = 0; row < rows; ++row) {
    if (owner_[row] >= 0) continue;
    owner_[row] = columns.size() + row;
    factors.pivot_rows.push_back(row);
    factors.inverse_pivots.push_back(1);
    factors.upper.end_line();
  }
  basic = owner_;
  return true;
}

}  // namespace coppice
