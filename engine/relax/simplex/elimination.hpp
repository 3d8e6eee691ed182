#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/relax/simplex/lines.hpp"

namespace coppice {

/// The triangular factors of a basis. Its slacks are unit columns, and need no pivot. Entries go by row, and
/// a basic variable takes the position of its pivot row, so solves work in place.
struct Triangles {
  std::vector<int> pivot_rows;  ///< in the order of elimination, like the next two
  std::vector<double> inverse_pivots;
  Lines upper;
  std::vector<int> lower_rows;  ///< the pivot rows that have multipliers
  Lines lower;
};

/// Gaussian elimination: singletons first, and then Markowitz's rule on the nucleus. The nucleus lies in a
/// dense array with bit sets for its pattern, of which only the nonzeros are ever touched.
class Elimination {
 public:
  /// Variables from columns.size() on are slacks. `basic` may have any length; it comes back with one
  /// variable per row, dependent columns left out and slacks in their place. Returns false if the nucleus is
  /// too large.
  bool run(const Lines& columns, int rows, std::vector<int>& basic, Triangles& factors);

 private:
  using Word = std::uint64_t;

  void take_singletons();
  void pivot_alone(int row, int column);
  void record_pivot(int row, int column, double pivot);
  void load_nucleus();
  void eliminate_nucleus();
  [[nodiscard]] int best_row_in(int column) const;
  void eliminate(int row, int column);
  void retire(int column);

  double& entry(int row, int column) { return entries_[static_cast<std::size_t>(row) * width_ + column]; }
  [[nodiscard]] double entry(int row, int column) const {
    return entries_[static_cast<std::size_t>(row) * width_ + column];
  }
  Word* row_bits(int row) { return &row_bits_[static_cast<std::size_t>(row) * words_]; }
  Word* column_bits(int column) { return &column_bits_[static_cast<std::size_t>(column) * words_]; }

  const Lines* matrix_ = nullptr;
  Triangles* factors_ = nullptr;
  std::vector<int> variables_;  ///< the basic columns; a "column" below is a place in this list
  std::vector<int> owner_;      ///< per row: the variable that pivots there, or -1
  Lines open_columns_;          ///< their entries in the rows without a basic slack
  Lines open_rows_;
  std::vector<int> row_counts_;
  std::vector<int> column_counts_;
  std::vector<int> stack_;

  // The nucleus numbers its rows and columns anew.
  std::vector<int> nucleus_rows_;
  std::vector<int> nucleus_columns_;
  std::vector<int> place_of_row_;
  int width_ = 0;
  int words_ = 0;
  std::vector<double> entries_;  ///< all zero between runs
  std::vector<Word> row_bits_;
  std::vector<Word> column_bits_;
  std::vector<Word> live_rows_;
  std::vector<Word> live_columns_;
};

}  // namespace coppice
