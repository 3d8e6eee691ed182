#pragma once

#include "jobs/primes/trail.hpp"

namespace coppice::primes {

/// For P2 and P3: how many more ones every solution has from each column up, beyond those of a partial point.
class Outlook {
 public:
  explicit Outlook(const System& system)
      : by_column_(system.rows.size()), more_(system.size()), sum_(more_), seen_(more_.size()) {
    for (int row = 0; row < count_of(by_column_); ++row) {
      const std::vector<Entry>& entries = system.rows[row].entries;
      for (int rank = 0; rank < count_of(entries); ++rank) {
        if (entries[rank].value.sign() > 0) by_column_[row].push_back({entries[rank].index, rank});
      }
      std::ranges::sort(by_column_[row], {}, &Helper::column);
    }
  }

  /// It is the most that one row asks for, or the sum over rows that share no helper.
  template <class Number>
  std::span<const int> more(const Trail<Number>& trail) {
    demands_.clear();
    marks_.clear();
    for (const int row : trail.unmet()) add_demand(trail, row);
    std::ranges::sort(demands_, std::greater(), &Demand::priority);
    ++stamp_;
    highest_.clear();
    std::ranges::fill(sum_, 0);
    std::ranges::fill(more_, 0);
    for (const auto [priority, row, begin, end] : demands_) {
      const bool is_apart = claim_helpers(trail, row);
      highest_.resize(std::max(count_of(highest_), end - begin));
      for (int at = 0; at < end - begin; ++at) {
        const int mark = marks_[end - 1 - at];
        highest_[at] = std::max(highest_[at], mark);
        if (is_apart) ++sum_[mark];
      }
    }
    for (const int mark : highest_) ++more_[mark];
    for (int column = count_of(more_) - 1, alone = 0, together = 0; column >= 0; --column)
      more_[column] = std::max(alone += more_[column], together += sum_[column]);
    work_ += 4 * more_.size();
    return more_;
  }

  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  struct Helper {
    int column;
    int rank;  ///< in its row
  };
  /// A row needs as many ones from a column up as it has marks from there up. Its marks ascend.
  struct Demand {
    std::int64_t priority;  ///< by its highest mark
    int row;
    int begin;
    int end;
  };

  /// Takes the row's largest helpers until it is met. Then it gets one helper after another for nothing, from
  /// the cheapest up, and leaves a mark whenever that saves one of those taken.
  template <class Number>
  void add_demand(const Trail<Number>& trail, int row) {
    const auto& terms = trail.row(row);
    const int begin = count_of(marks_);
    int taken = 0;
    int end = 0;
    Number surplus = -trail.need(row);
    for (; surplus < 0; ++end) {
      if (terms[end].value < 0 || !trail.is_free(terms[end].index)) continue;
      surplus += terms[end].value;
      ++taken;
    }
    for (const auto [column, rank] : by_column_[row]) {
      if (!trail.is_free(column)) continue;
      if (rank < end) {
        marks_.push_back(column);
      } else {
        surplus += terms[rank].value;
      }
      for (; end > 0; --end) {
        const auto [last, value] = terms[end - 1];
        if (value < 0 || last <= column || !trail.is_free(last)) continue;
        if (value > surplus) break;
        surplus -= value;
        marks_.push_back(column);
      }
      if (count_of(marks_) - begin == taken) break;
    }
    demands_.push_back({std::int64_t{marks_.back()} << 32 | row, row, begin, count_of(marks_)});
    work_ += 2 * terms.size();
  }

  /// False if an earlier row has claimed one of them.
  bool claim_helpers(const auto& trail, int row) {
    if (std::ranges::any_of(by_column_[row],
                            [&](const Helper& helper) { return seen_[helper.column] == stamp_; }))
      return false;
    for (const Helper& helper : by_column_[row]) {
      if (trail.is_free(helper.column)) seen_[helper.column] = stamp_;
    }
    return true;
  }

  std::vector<std::vector<Helper>> by_column_;
  std::vector<Demand> demands_;
  std::vector<int> marks_;
  std::vector<int> highest_;  ///< the highest first mark of any row from the top, then second, and so on
  std::vector<int> more_;
  std::vector<int> sum_;
  std::vector<std::uint64_t> seen_;
  std::uint64_t stamp_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace coppice::primes
