#pragma once

#include "jobs/primes/point_list.hpp"

namespace coppice::primes {

/// A Trail for P1 and rows that each ask for one of their columns, whose primes are the minimal transversals
/// of a hypergraph. It works on sets of rows and columns as bits. As in Murakami and Uno's method, each one
/// must have a row to itself; here a column that would take the last such rows from it is set to 0 at once.
class CoverTrail {
 public:
  /// The rows must be of that kind, and dense enough for bits to be quicker than lists.
  static bool suits(const System& system);

  explicit CoverTrail(const System& system);

  [[nodiscard]] int depth() const { return count_of(ones_) + count_of(zeros_); }
  [[nodiscard]] std::span<const int> ones() const { return ones_; }
  [[nodiscard]] bool is_solution() const { return levels_[ones_.size()].row < 0; }
  std::uint64_t take_work() { return std::exchange(work_, 0); }

  bool reset() {
    undo(0);
    return is_possible_;
  }
  bool choose(int column, bool value);
  void undo(int depth);
  [[nodiscard]] int branching_column() const;

 private:
  /// How things stand with so many ones.
  struct Level {
    Words unmet;
    Words met_once;
    Words free;
    int row = -1;           ///< the unmet one whose columns are being tried
    std::size_t zeros = 0;  ///< those chosen before the level began
  };

  [[nodiscard]] const Word* rows_of(int column) const { return &rows_of_[column * row_words_]; }
  [[nodiscard]] const Word* columns_of(int row) const { return &columns_of_[row * column_words_]; }
  bool add_one(int column);
  void protect(int one, Level& level);
  bool choose_row(Level& level);

  std::size_t row_words_;
  std::size_t column_words_;
  Words rows_of_;
  Words columns_of_;
  std::vector<Level> levels_;
  std::vector<int> ones_;
  std::vector<int> zeros_;
  std::uint64_t work_ = 0;
  bool is_possible_ = true;
};

}  // namespace coppice::primes
