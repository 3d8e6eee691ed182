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
  std::vector<int> comments;  ///< the lines of those that have several cells

  /// Whether 1.500 could be fifteen hundred here: between semicolons, or beside a cell such as 1.250.000.
  [[nodiscard]] bool point_may_group() const;
};

/// Short rows are filled up, but a few long ones must not make a small file a huge table.
constexpr std::size_t most_cells(std::size_t bytes) { return 100'000 + 4 * bytes; }

/// As in 1.250.000 or 1.250,5.
bool has_grouping_point(std::string_view cell);

/// None if no line near the top passes for the header. With `take`, the rows go there and are not kept.
std::optional<Csv> read_csv(const Text& text,
                            const std::function<bool(const std::vector<std::string>&)>& is_header,
                            const std::function<void(const Csv::Row&)>& take = {});

/// The rows of the first `line_count` lines, each as long as it was written but for empty cells at its end.
/// There is no header.
Csv read_ragged(const Text& text, char separator, int line_count);

}  // namespace coppice::io
