#include <algorithm>
#include <cmath>

#include "jobs/mip/cuts/rounder.hpp"

namespace coppice::mip {
namespace {

constexpr std::size_t most_parity_rows = 1500;
constexpr std::size_t most_parity_columns = 5000;
constexpr double no_slack = 1e-6;

/// A sum of rows, modulo 2, with the columns measured from their nearer bounds.
struct Parity {
  Bits odd_columns;  ///< among those that are off their bounds
  Bits rows;
  bool has_odd_side = false;
  double slack = 0;  ///< at most
  bool was_pivot = false;
};

class ZeroHalf {
 public:
  explicit ZeroHalf(const Separation& at)
      : lp_(at.model()), point_(at.point()), rounder_(at), place_(point_.size(), -1) {
    for (int column = 0; column < lp_.column_count(); ++column) {
      if (lp_.is_integer(column) && distance(column) > no_slack) inside_.push_back(column);
    }
    std::ranges::stable_sort(inside_, std::greater(), [&](int column) { return distance(column); });
    for (int at_column = 0; at_column < count_of(inside_); ++at_column)
      place_[inside_[at_column]] = at_column;
    if (inside_.size() > most_parity_columns) return;
    for (int row = 0; row < lp_.row_count() && rows_.size() < most_parity_rows; ++row) {
      if (rounder_.step_of(row) > 0 && slack(row) < 0.5) rows_.push_back(row);
    }
    std::ranges::stable_sort(rows_, {},
                             [&](int row) { return std::pair(slack(row) > no_slack, lp_.rows[row].size()); });
    for (int at_row = 0; at_row < count_of(rows_); ++at_row) add_parity(at_row);
  }

  /// Gaussian elimination by tight rows clears the columns that are farthest from their bounds.
  std::vector<Cut> separate() {
    for (int column = 0; column < count_of(inside_); ++column) {
      const auto pivot = std::ranges::find_if(sums_, [&](const Parity& sum) {
        return !sum.was_pivot && sum.slack <= no_slack && sum.odd_columns[column];
      });
      if (pivot == sums_.end()) continue;
      pivot->was_pivot = true;
      for (Parity& sum : sums_) {
        if (&sum == &*pivot || !sum.odd_columns[column]) continue;
        sum.odd_columns ^= pivot->odd_columns;
        sum.rows ^= pivot->rows;
        sum.has_odd_side = sum.has_odd_side != pivot->has_odd_side;
      }
    }
    std::vector<std::pair<double, std::vector<Term>>> violated;
    for (const Parity& sum : sums_) {
      double loss = sum.slack;
      sum.odd_columns.for_each([&](int column) { loss += distance(inside_[column]); });
      if (!sum.has_odd_side || loss > 0.9) continue;
      std::vector<Term> weights;
      sum.rows.for_each(
          [&](int row) { weights.push_back({rows_[row], 0.5 / rounder_.step_of(rows_[row])}); });
      violated.emplace_back(count_of(weights) / (1 - loss), std::move(weights));
    }
    std::ranges::stable_sort(violated, {}, [](const auto& sum) { return sum.first; });
    std::vector<Cut> cuts;
    for (const auto& [rank, weights] : violated) {
      if (rounder_.work() > 100'000 + 3 * lp_.rows.nonzeros()) break;
      if (std::optional<Cut> cut = rounder_.round_sum(weights)) cuts.push_back(std::move(*cut));
    }
    return cuts;
  }

 private:
  [[nodiscard]] double distance(int column) const {
    return std::min(point_[column] - lp_.lower[column], lp_.upper[column] - point_[column]);
  }
  [[nodiscard]] double slack(int row) const {
    return rounder_.distance(rounder_.activity_variable(row)) / rounder_.step_of(row);
  }

  void add_parity(int at) {
    const int row = rows_[at];
    const double step = rounder_.step_of(row);
    const auto is_odd = [](double value) { return std::abs(value) < 1e15 && std::llround(value) % 2 != 0; };
    const double activity = dot(lp_.rows[row], point_);
    const bool at_upper = lp_.row_upper[row] - activity < activity - lp_.row_lower[row];
    Parity sum{Bits(count_of(inside_)), Bits(count_of(rows_)),
               is_odd((at_upper ? lp_.row_upper : lp_.row_lower)[row] / step), slack(row)};
    sum.rows.set(at);
    for (const auto [column, value] : lp_.rows[row]) {
      if (point_[column] == 0 || !is_odd(value / step)) continue;
      if (place_[column] >= 0) sum.odd_columns.set(place_[column]);
      const bool from_upper = lp_.upper[column] - point_[column] < point_[column] - lp_.lower[column];
      sum.has_odd_side = sum.has_odd_side != is_odd((from_upper ? lp_.upper : lp_.lower)[column]);
    }
    if (sum.has_odd_side || !sum.odd_columns.empty()) sums_.push_back(std::move(sum));
  }

  const Milp& lp_;
  std::span<const double> point_;
  Rounder rounder_;
  std::vector<int> inside_;
  std::vector<int> place_;  ///< of each column in that list
  std::vector<int> rows_;
  std::vector<Parity> sums_;
};

}  // namespace

std::vector<Cut> separate_zero_half(const Separation& at) { return ZeroHalf(at).separate(); }

}  // namespace coppice::mip
