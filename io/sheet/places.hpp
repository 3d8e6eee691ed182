#pragma once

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

}  // namespace coppice::io
