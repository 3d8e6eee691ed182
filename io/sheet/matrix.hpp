#pragma once

// Numbers for pairs of things, as people keep them in a spreadsheet.

#include <optional>
#include <string>
#include <vector>

#include "io/sheet/sheet.hpp"

namespace coppice::io {

inline const Keys opening_keys{"openingcost", "opening", "fixedcost", "fixed", "setupcost", "opencost"};
inline const Keys demand_keys{"demand", "population", "volume"};

/// Infinity stands for a pair without a number.
struct Matrix {
  std::string corner;  ///< the key of what the rows are, if the file says so
  std::vector<std::string> rows;
  std::vector<std::string> columns;
  std::vector<double> values;  ///< row by row
  std::vector<int> lines;      ///< of the rows, in a matrix
  bool is_list = false;        ///< it was written as from, to, distance

  [[nodiscard]] double at(std::size_t row, std::size_t column) const {
    return values[row * columns.size() + column];
  }
  double& at(std::size_t row, std::size_t column) { return values[row * columns.size() + column]; }
  [[nodiscard]] Matrix transposed() const;
};

/// With names on its top, on its left, on both or on neither. A triangle may lack its other half.
Matrix matrix_in(const Sheet& grid, const Warn& warn);

/// Such a matrix, or a list of pairs. A list's opening costs become a last column, and its demands a last
/// row. None if the text has no numbers.
std::optional<Matrix> read_matrix(const Text& text, const Warn& warn);

/// For distances among one set of places: gives the rows and the columns the same names in the same order.
/// Where a triangle or a list has only one direction, it adds the other. Throws InputError without a file's
/// name.
Matrix among_places(const Matrix& matrix, const Warn& warn);

}  // namespace coppice::io
