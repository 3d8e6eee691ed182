#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/text/text.hpp"

namespace coppice::io {

/// A table as people and spreadsheets save it: with commas, semicolons, tabs or blanks between the cells,
/// quotes, a title above the header, empty rows and # comments.
struct Csv {
  struct Row {
    int line = 0;
    std::vector<std::string> cells;  ///< as many as the header has, without the blanks around them
  };

  std::vector<std::string> header;
  std::vector<Row> rows;
  char separator = ',';
  int header_line = 0;
};

/// None if no line near the top passes for the header. With `header_is_row`, that line is the first row too.
std::optional<Csv> read_csv(const Text& text,
                            const std::function<bool(const std::vector<std::string>&)>& is_header,
                            bool header_is_row = false);

}  // namespace coppice::io
