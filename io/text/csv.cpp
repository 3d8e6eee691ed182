#include "io/text/csv.hpp"

#include <algorithm>

#include "io/text/cells.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

constexpr int last_header_line = 20;

/// The quick way, for ASCII without quotes. Returns false for any other line.
bool split_plain(std::string_view line, char separator, std::vector<std::string>& cells) {
  cells.clear();
  for (const char *at = line.data(), *end = at + line.size();; ++at) {
    const char* const start = at;
    for (; at != end && *at != separator; ++at) {
      if (*at == '"' || (*at & 0x80) != 0) return false;
    }
    const std::string_view cell(start, at);
    cells.emplace_back(cell.empty() || (cell.front() > ' ' && cell.back() > ' ') ? cell : trim(cell));
    if (at == end) return true;
  }
}

/// Returns false if a quote is still open at the end.
bool split_cells(std::string_view line, char separator, std::vector<std::string>& cells) {
  if (separator != ' ' && split_plain(line, separator, cells)) return true;
  if (separator == ' ') line = trim(line);
  cells.assign(1, "");
  bool in_quotes = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char letter = line[at];
    if (letter == '"' && in_quotes && line.substr(at + 1).starts_with('"')) {
      cells.back() += line[at++];
    } else if (letter == '"' && (in_quotes || trim(cells.back()).empty())) {
      in_quotes = !in_quotes;
    } else if (in_quotes || (separator == ' ' ? !is_blank(letter) : letter != separator)) {
      cells.back() += letter;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = composed(trim(cell));
  return !in_quotes;
}

/// Reads the next that is no comment and not empty, if there is one.
bool next_row(Lines& lines, Csv& csv, Csv::Row& row) {
  while (lines.next()) {
    if (lines.words().front().starts_with('#')) {
      if (lines.words().front().size() > 1 && lines.line().find(csv.separator) != std::string_view::npos)
        csv.comments.push_back(lines.number());
      continue;
    }
    row.line = lines.number();
    std::string joined;
    for (std::string_view record = lines.line(); !split_cells(record, csv.separator, row.cells);
         record = joined) {
      if (!lines.next() || lines.number() > row.line + 100) {
        lines.fail("the quote that opens in line " + std::to_string(row.line) + " is never closed");
      }
      if (joined.empty()) joined = record;
      joined.append("\n").append(lines.line());
    }
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) return true;
  }
  return false;
}

void read_rows(Lines& lines, Csv& csv, std::size_t bytes, const std::function<void(const Csv::Row&)>& take) {
  std::size_t cells = 0;
  for (Csv::Row row; next_row(lines, csv, row);) {
    if (row.cells == csv.header) continue;
    if (row.cells.size() > csv.header.size()) {
      lines.fail("this row has more cells than the header" +
                 std::string(csv.separator == ','
                                 ? "; a decimal comma needs quotes, or semicolons between the cells"
                                 : ""));
    }
    if (cells > most_cells(bytes)) lines.fail("the rows are too much shorter than the header to be a table");
    row.cells.resize(csv.header.size());
    cells += csv.header.size();
    take ? take(row) : csv.rows.push_back(row);
  }
}

}  // namespace

bool has_grouping_point(std::string_view cell) {
  const std::size_t point = cell.find('.');
  return point != std::string_view::npos && cell.find_last_of(",.") != point && parse_cell(cell);
}

bool Csv::point_may_group() const {
  return separator == ';' || std::ranges::any_of(rows, [](const Row& row) {
           return std::ranges::any_of(row.cells, has_grouping_point);
         });
}

std::optional<Csv> read_csv(const Text& text,
                            const std::function<bool(const std::vector<std::string>&)>& is_header,
                            const std::function<void(const Csv::Row&)>& take) {
  Csv csv;
  for (Lines lines(text); lines.next() && lines.number() <= last_header_line;) {
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      if (!split_cells(lines.line(), separator, csv.header) || !is_header(csv.header)) continue;
      if (separator == ' ' && (csv.header.front().starts_with('#') || csv.header.size() > 8))
        continue;  // prose
      while (csv.header.back().empty()) csv.header.pop_back();
      csv.separator = separator;
      csv.header_line = lines.number();
      read_rows(lines, csv, text.content.size(), take);
      return csv;
    }
  }
  return {};
}

Csv read_ragged(const Text& text, char separator, int line_count) {
  Csv csv;
  csv.separator = separator;
  Csv::Row row;
  for (Lines lines(text); lines.number() < line_count && next_row(lines, csv, row);) csv.rows.push_back(row);
  return csv;
}

}  // namespace coppice::io
