#include <algorithm>
#include <cmath>

#include "engine/base/random.hpp"
#include "jobs/mip/cuts/rounder.hpp"

namespace coppice::mip {
namespace {

constexpr double tight = 1e-6;
constexpr std::size_t most_rows = 6;
/// A row may enter a sum with at most this weight, and at least its inverse.
constexpr double largest_weight = 1e4;

class Aggregator {
 public:
  explicit Aggregator(const Separation& at)
      : lp_(at.model()),
        model_rows_(at.model_rows),
        rounder_(at),
        place_(lp_.cost.size(), -1),
        random_(static_cast<std::uint64_t>(at.round)) {
    if (std::ranges::count(lp_.integer, 0) > 0) columns_ = lp_.rows.transposed(lp_.column_count());
  }

  std::vector<Cut> separate() {
    // The effort is a few passes over the matrix. What is left out gets its turn in a later round.
    const std::size_t most_work = 500'000 + 30 * lp_.rows.nonzeros();
    const int rows = lp_.row_count();
    const int first = random_.below(rows);
    for (int count = 0; count < rows && work_ + rounder_.work() < most_work; ++count) {
      const int row = (first + count) % rows;
      if (!is_variable_bound(lp_, row)) start_from(row);
    }
    return std::move(cuts_);
  }

 private:
  [[nodiscard]] double slack(int row) const { return rounder_.distance(rounder_.activity_variable(row)); }

  void start_from(int row) {
    add_row(row, 1);
    const bool is_loose = slack(row) > tight;
    while (!round_both_ways() && !is_loose && rows_.size() < most_rows) {
      if (!cancel_a_column()) break;
    }
    for (const Term& term : sum_) {
      if (term.index < lp_.column_count()) place_[term.index] = -1;
    }
    sum_.clear();
    rows_.clear();
  }

  bool round_both_ways() {
    const std::size_t before = cuts_.size();
    for (const double sign : {1, -1}) {
      if (std::optional<Cut> cut = rounder_.round(sum_, sign)) cuts_.push_back(std::move(*cut));
    }
    return cuts_.size() > before;
  }

  void add_row(int row, double weight) {
    rows_.push_back(row);
    sum_.push_back({rounder_.activity_variable(row), -weight});
    for (const auto [column, value] : lp_.rows[row]) {
      if (place_[column] < 0) {
        place_[column] = count_of(sum_);
        sum_.push_back({column, 0});
      }
      double& total = sum_[place_[column]].value;
      total += weight * value;
      if (std::abs(total) < 1e-14 * std::abs(weight * value)) total = 0;
    }
  }

  /// Adds a tight row that cancels the continuous column farthest from its bounds, if there is one.
  bool cancel_a_column() {
    double farthest = tight;
    Term best{-1, 0};
    for (const auto [column, value] : sum_) {
      if (column >= lp_.column_count() || lp_.is_integer(column) || value == 0) continue;
      if (rounder_.distance(column) <= farthest) continue;
      if (const Term row = row_that_cancels(column, value); row.index >= 0) {
        std::tie(best, farthest) = std::pair(row, rounder_.distance(column));
      }
    }
    if (best.index >= 0) add_row(best.index, best.value);
    return best.index >= 0;
  }

  /// The row and its weight. Short rows are likelier, and chance varies the sums from round to round.
  Term row_that_cancels(int column, double value) {
    Term best{-1, 0};
    double least = infinity;
    work_ += columns_[column].size();
    for (const auto [row, entry] : columns_[column]) {
      const double weight = -value / entry;
      if (row >= model_rows_ || slack(row) > tight || std::ranges::find(rows_, row) != rows_.end()) continue;
      if (std::abs(weight) > largest_weight || std::abs(weight) * largest_weight < 1) continue;
      const double cost = static_cast<double>(lp_.rows[row].size()) * (0.5 + random_.unit());
      if (cost < least) std::tie(best, least) = std::pair(Term{row, weight}, cost);
    }
    return best;
  }

  const Milp& lp_;
  int model_rows_;
  Rounder rounder_;
  SparseMatrix columns_;
  std::vector<Term> sum_;
  std::vector<int> place_;  ///< of each column in the sum
  std::vector<int> rows_;   ///< in the sum
  Random random_;
  std::size_t work_ = 0;
  std::vector<Cut> cuts_;
};

}  // namespace

std::vector<Cut> separate_mir(const Separation& at) {
  return at.model_rows == 0 ? std::vector<Cut>() : Aggregator(at).separate();
}

}  // namespace coppice::mip
