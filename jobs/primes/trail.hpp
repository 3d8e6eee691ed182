#pragma once

#include <algorithm>
#include <span>

#include "jobs/primes/system.hpp"

namespace coppice::primes {

/// A partial 0-1 point, with what it leaves of each row. It draws the conclusions that hold for every prime
/// that completes it. `Number` holds a row's sums.
template <class Number>
class Trail {
 public:
  struct Coefficient {
    int index;
    Number value;
  };
  using Line = std::vector<Coefficient>;

  explicit Trail(const System& system)
      : system_(system),
        rows_(system.rows.size()),
        sums_(system.rows.size()),
        places_(system.rows.size()),
        columns_(system.size()),
        values_(system.size(), unset) {
    for (int row = 0; row < count_of(rows_); ++row) {
      Sums& sums = sums_[row];
      sums.need = static_cast<Number>(widened(system.rows[row].least));
      sums.spare = -sums.need;
      for (const auto& [column, exact] : system.rows[row].entries) {
        const auto value = static_cast<Number>(widened(exact));
        rows_[row].push_back({column, value});
        (value > 0 ? columns_[column].gains : columns_[column].losses).push_back({row, magnitude(value)});
        (value > 0 ? sums.spare : sums.threat) += magnitude(value);
        sums.largest = std::max(sums.largest, magnitude(value));
        sums.helpers += value > 0 ? 1 : 0;
      }
      if (sums.need > 0) enlist(row);
      pending_.push_back(row);
    }
    is_possible_ = propagate();
    root_ = depth();
  }

  [[nodiscard]] int depth() const { return count_of(fixed_); }
  [[nodiscard]] std::span<const int> ones() const { return ones_; }
  [[nodiscard]] bool is_one(int column) const { return values_[column] == 1; }
  [[nodiscard]] bool is_free(int column) const { return values_[column] == unset; }
  /// With the free columns at 0. That point is before all other completions.
  [[nodiscard]] bool is_solution() const { return unmet_.empty(); }
  /// The rows that fail there.
  [[nodiscard]] std::span<const int> unmet() const { return unmet_; }
  [[nodiscard]] const Line& row(int row) const { return rows_[row]; }
  [[nodiscard]] Number need(int row) const { return sums_[row].need; }
  /// The coefficients that were visited since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

  /// Takes back all choices. False if there is no solution.
  bool reset() {
    undo(root_);
    return is_possible_;
  }

  /// False if no prime is left.
  bool choose(int column, bool value) {
    const std::size_t known = ones_.size();
    pending_.clear();
    fix(column, value);
    if (!propagate()) return false;
    for (std::size_t at = known; system_.ordering != Ordering::inclusion && at < ones_.size(); ++at) {
      if (!take_stand_ins(ones_[at])) return false;
    }
    work_ += ones_.size();
    return std::ranges::all_of(ones_, [&](int one) { return is_needed(one, true); });
  }

  void undo(int depth) {
    for (; count_of(fixed_) > depth; fixed_.pop_back()) {
      const int column = fixed_.back();
      if (values_[column] == 1) ones_.pop_back();
      move<-1>(column, std::exchange(values_[column], unset) == 1);
    }
  }

  /// A free column, while a row is unmet. P1 leaves the choice open, so it is the greatest help to the row
  /// with the fewest helpers. Otherwise it is the dearest that may be needed.
  [[nodiscard]] int branching_column() {
    if (system_.ordering == Ordering::inclusion) {
      work_ += unmet_.size();
      const int row =
          std::ranges::min(unmet_, {}, [&](int at) { return std::int64_t{sums_[at].helpers} << 32 | at; });
      return std::ranges::find_if(
                 rows_[row], [&](const Coefficient& term) { return term.value > 0 && is_free(term.index); })
          ->index;
    }
    const auto may_fail = [&](const Coefficient& term) {
      return sums_[term.index].need + sums_[term.index].threat > 0;
    };
    int column = system_.size() - 1;
    while (!is_free(column) || std::ranges::none_of(columns_[column].gains, may_fail)) --column;
    work_ += system_.size() - column;
    return column;
  }

  /// With no row unmet and the free columns at 0: whether it stays so without some one, or with a cheaper
  /// column in its place.
  bool has_solution_just_before() {
    if (system_.is_convex && system_.ordering == Ordering::inclusion)
      return false;  // choose() has seen to it
    return std::ranges::any_of(ones_, [&](int one) {
      if (!is_needed(one, false)) return true;
      for (int other = one - 1; other >= cheapest_stand_in(one); --other) {
        if (values_[other] != 1 && can_replace(other, one, false)) return true;
      }
      return false;
    });
  }

 private:
  static constexpr std::int8_t unset = -1;
  static constexpr int most_stand_ins = 128;  ///< so that no step takes long

  struct Sums {
    Number need = 0;     ///< what the row lacks if the free columns are 0
    Number spare = 0;    ///< what it has over if they all help
    Number threat = 0;   ///< what they can take from it
    Number largest = 0;  ///< of its coefficients, in size
    int helpers = 0;     ///< free columns that add to it
  };
  struct Column {
    Line gains;
    Line losses;             ///< their sizes
    std::size_t reason = 0;  ///< the gain that last showed the column to be needed
  };

  static Number magnitude(Number value) { return value < 0 ? -value : value; }

  void enlist(int row) {
    places_[row] = count_of(unmet_);
    unmet_.push_back(row);
  }

  void add_need(int row, Number more) {
    Number& need = sums_[row].need;
    const bool was_unmet = need > 0;
    need += more;
    if (was_unmet == (need > 0)) return;
    if (!was_unmet) return enlist(row);
    places_[unmet_.back()] = places_[row];
    unmet_[places_[row]] = unmet_.back();
    unmet_.pop_back();
  }

  /// Enters a column's value in its rows, or with a sign of -1 takes it out.
  template <int Sign>
  void move(int column, bool value) {
    const auto lose = [&](int row, Number size) {
      sums_[row].spare -= Sign * size;
      if (Sign > 0 && sums_[row].spare < sums_[row].largest) pending_.push_back(row);
    };
    for (const auto [row, size] : columns_[column].gains) {
      sums_[row].helpers -= Sign;
      value ? add_need(row, -Sign * size) : lose(row, size);
    }
    for (const auto [row, size] : columns_[column].losses) {
      sums_[row].threat -= Sign * size;
      if (!value) continue;
      add_need(row, Sign * size);
      lose(row, size);
    }
    work_ += columns_[column].gains.size() + columns_[column].losses.size();
  }

  void fix(int column, bool value) {
    values_[column] = value ? 1 : 0;
    fixed_.push_back(column);
    if (value) ones_.push_back(column);
    move<1>(column, value);
  }

  /// Fixes the columns that a row cannot do without, or cannot bear. False if a row cannot be met.
  bool propagate() {
    while (!pending_.empty()) {
      const int row = pending_.back();
      pending_.pop_back();
      const Sums& sums = sums_[row];
      if (sums.spare < 0) return false;
      for (const auto [column, value] : rows_[row]) {
        if (magnitude(value) <= sums.spare || sums.need + sums.threat <= 0) break;
        if (is_free(column)) fix(column, value > 0);
        ++work_;
      }
    }
    return true;
  }

  /// Whether the row may fail if it loses so much. If the point is not open, its free columns are 0.
  [[nodiscard]] bool may_miss(int row, Number loss, bool is_open) const {
    return sums_[row].need + (is_open ? sums_[row].threat : 0) + loss > 0;
  }

  bool is_needed(int one, bool is_open) {
    auto& [gains, losses, reason] = columns_[one];
    for (std::size_t left = gains.size(); left > 0; --left, ++work_) {
      if (may_miss(gains[reason].index, gains[reason].value, is_open)) return true;
      if (++reason == gains.size()) reason = 0;
    }
    return false;
  }

  [[nodiscard]] int cheapest_stand_in(int one) const {
    if (system_.ordering == Ordering::inclusion) return one;
    return std::max(one - (system_.is_convex ? 1 : most_stand_ins), 0);
  }

  /// Whether every solution that has `one` and lacks `other` stays a solution when they change places.
  bool can_replace(int other, int one, bool is_open) {
    // Each line is in the order of the rows.
    const auto is_covered = [&](const Line& lost, const Line& regained, const Line& also_lost) {
      auto regain = regained.begin();
      auto also = also_lost.begin();
      const auto size_at = [](auto& term, const Line& line, int row) -> Number {
        while (term != line.end() && term->index < row) ++term;
        return term != line.end() && term->index == row ? term->value : 0;
      };
      return std::ranges::none_of(lost, [&](const Coefficient& term) {
        ++work_;
        if (also_lost.empty() && !may_miss(term.index, term.value, is_open)) return false;
        const Number loss =
            term.value + size_at(also, also_lost, term.index) - size_at(regain, regained, term.index);
        return loss > 0 && may_miss(term.index, loss, is_open);
      });
    };
    const Column& out = columns_[one];
    const Column& in = columns_[other];
    return is_covered(out.gains, in.gains, in.losses) && is_covered(in.losses, out.losses, out.gains);
  }

  /// A prime that has a column also has each cheaper one that could replace it. False if it cannot.
  bool take_stand_ins(int one) {
    for (int other = one - 1; other >= cheapest_stand_in(one); --other) {
      if (values_[other] == 1 || !can_replace(other, one, true)) continue;
      if (!is_free(other)) return false;
      fix(other, true);
      if (!propagate()) return false;
    }
    return true;
  }

  const System& system_;
  std::vector<Line> rows_;
  std::vector<Sums> sums_;
  std::vector<int> unmet_;
  std::vector<int> places_;  ///< of the rows in unmet_
  std::vector<Column> columns_;
  std::vector<std::int8_t> values_;
  std::vector<int> fixed_;
  std::vector<int> ones_;
  std::vector<int> pending_;  ///< rows that may fix a column
  std::uint64_t work_ = 0;
  bool is_possible_ = true;
  int root_ = 0;
};

}  // namespace coppice::primes
