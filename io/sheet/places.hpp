#pragma once

// Places and the distances between them, as people keep them in a spreadsheet.

#include <optional>
#include <string>
#include <vector>

#include "engine/model/point.hpp"
#include "io/sheet/sheet.hpp"

namespace coppice::io {

/// A table with the columns x and y, and perhaps z; or with latitude and longitude.
struct Places {
  Sheet sheet;  ///< for its further columns
  std::vector<std::string> names;
  std::vector<Point> points;
  bool is_geographic = false;
};

/// None if the text has no such header.
std::optional<Places> read_places(const Text& text);

/// Infinity stands for a pair without a number.
struct Distances {
  std::vector<std::string> rows;
  std::vector<std::string> columns;
  std::vector<double> values;  ///< row by row
  bool is_list = false;        ///< it was written as from, to, distance

  [[nodiscard]] double at(std::size_t row, std::size_t column) const {
    return values[row * columns.size() + column];
  }
};

/// A matrix with names on its top and left, on its top, or none; or a list of pairs. None if the text is
/// neither.
std::optional<Distances> read_distances(const Text& text);

}  // namespace coppice::io
