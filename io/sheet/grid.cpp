// Finds a table of numbers in a text that may have no header to know it by.

#include <algorithm>
#include <limits>
#include <set>
#include <utility>

#include "io/sheet/sheet.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

/// The one that gives the most numbers.
std::optional<char> likely_separator(const Text& text, IsNumber is_number) {
  std::optional<char> best;
  std::ptrdiff_t most = 0;
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    std::ptrdiff_t count = 0;
    for (const Csv::Row& row : read_ragged(text, separator, 30).rows)
      count += std::ranges::count_if(row.cells, is_number);
    if (count > most) std::tie(most, best) = std::pair(count, separator);
  }
  return best;
}

/// Above the numbers, only the last line can be a header, and only if it is about as wide as they are.
void drop_title(Csv& csv, IsNumber is_number) {
  const auto is_value = [&](std::string_view cell) { return is_gap(cell) || is_number(cell); };
  const auto has_numbers = [&](const Csv::Row& row) {
    return std::all_of(row.cells.begin() + 1, row.cells.end(), is_value) &&
           std::ranges::any_of(row.cells, is_number);
  };
  std::vector<Csv::Row>& rows = csv.rows;
  const auto is_title = [&](std::size_t at, std::size_t width) {
    const std::vector<std::string>& cells = rows[at].cells;
    const std::vector<std::string>& next = rows[at + 1].cells;
    if (is_value(cells[0])) return false;
    const bool starts_triangle = next.size() == cells.size() + 1 && !is_value(next[0]) &&
                                 has_numbers(rows[at + 1]) && next.size() < width;
    if (cells.size() + 1 < width || (cells.size() == 1 && width > 1)) return !starts_triangle;
    if (cells.size() < width && is_number(next[0]) && !heads_names(cells[0]))
      return cells.size() < next.size() && has_numbers(rows[at]);
    return !has_numbers(rows[at]) && next.size() > 1 && std::ranges::none_of(next, is_number) &&
           !std::all_of(next.begin() + 1, next.end(), is_gap);
  };
  std::size_t width = rows.back().cells.size();
  for (const Csv::Row& row : rows) width = std::max(width, has_numbers(row) ? row.cells.size() : 0);
  std::size_t first = 0;
  while (first + 1 < rows.size() &&
         (is_title(first, width) || (csv.separator == ' ' && rows[first].cells.size() > width + 1)))
    ++first;
  rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(first));
}

/// Under a header, a column of text moves to the front if it has the names. Other such columns go, and
/// their headings are returned.
std::vector<std::string> tidy_columns(Csv& csv, IsNumber is_number) {
  const auto holds_only = [&](std::size_t column, const auto& is_wanted) {
    return std::all_of(csv.rows.begin() + 1, csv.rows.end(),
                       [&](const Csv::Row& row) { return is_wanted(row.cells[column]); });
  };
  const auto is_no_number = [&](const std::string& cell) { return !is_number(cell); };
  std::vector<std::string>& top = csv.rows.front().cells;
  const std::set<std::string> headings(top.begin(), top.end());
  std::vector<std::string> dropped;
  for (std::size_t column = 1; csv.rows.size() > 1 && column < top.size(); ++column) {
    if (is_number(top[column]) || !holds_only(column, is_no_number) || holds_only(column, is_gap)) continue;
    const auto is_heading = [&](const std::string& cell) { return headings.contains(cell); };
    const bool has_names =
        (heads_names(top[column]) || holds_only(column, is_heading)) && !holds_only(0, is_no_number);
    if (!has_names) dropped.push_back(top[column]);
    for (Csv::Row& row : csv.rows) {
      const auto cell = row.cells.begin() + static_cast<std::ptrdiff_t>(column);
      has_names ? std::rotate(row.cells.begin(), cell, cell + 1) : row.cells.erase(cell);
    }
    column -= has_names ? 0 : 1;
  }
  return dropped;
}

}  // namespace

std::optional<Sheet> Sheet::read_grid(const Text& text, IsNumber is_number) {
  const std::optional<char> separator = likely_separator(text, is_number);
  if (!separator) return {};
  Csv csv = read_ragged(text, *separator, std::numeric_limits<int>::max());
  drop_title(csv, is_number);
  std::size_t width = 0;
  for (const Csv::Row& row : csv.rows) width = std::max(width, row.cells.size());
  if (width * csv.rows.size() > most_cells(text.content.size()))
    throw InputError(text.name, "the rows differ too much in length to be a table");
  for (Csv::Row& row : csv.rows) row.cells.resize(width);
  const std::vector<std::string> dropped = tidy_columns(csv, is_number);
  csv.header = csv.rows.front().cells;
  csv.header_line = csv.rows.front().line;
  Body body;
  for (const Csv::Row& row : std::exchange(csv.rows, {})) body.add(row);
  Sheet grid(text.name, std::move(csv), std::move(body));
  for (const std::string& heading : dropped)
    grid.skipped_.push_back("the column " + quote(heading) + " is not used");
  return grid;
}

}  // namespace coppice::io
