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

/// The next that is no comment and not empty.
std::optional<Csv::Row> next_row(Lines& lines, Csv& csv) {
  while (lines.next()) {
    if (lines.words().front().starts_with('#')) {
      if (lines.words().front().size() > 1 && lines.line().find(csv.separator) != std::string_view::npos)
        csv.comments.push_back(lines.number());
      continue;
    }
    Csv::Row row{lines.number(), {}};
    row.cells.reserve(csv.header.size());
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
    if (!row.cells.empty()) return row;
  }
  return {};
}

void read_rows(Lines& lines, Csv& csv, std::size_t bytes) {
  while (std::optional<Csv::Row> row = next_row(lines, csv)) {
    if (row->cells == csv.header) continue;
    if (row->cells.size() > csv.header.size()) {
      lines.fail("this row has more cells than the header" +
                 std::string(csv.separator == ','
                                 ? "; a decimal comma needs quotes, or semicolons between the cells"
                                 : ""));
    }
    if (csv.rows.size() * csv.header.size() > most_cells(bytes))
      lines.fail("the rows are too much shorter than the header to be a table");
    row->cells.resize(csv.header.size());
    csv.rows.push_back(std::move(*row));
  }
}

}  // namespace

bool Csv::point_may_group() const {
  const auto groups = [](const std::string& cell) {
    const auto is_mark = [](char letter) { return letter == ',' || letter == '.'; };
    const auto point = std::ranges::find(cell, '.');
    return point != cell.end() && std::any_of(point + 1, cell.end(), is_mark) && parse_cell(cell);
  };
  return separator == ';' ||
         std::ranges::any_of(rows, [&](const Row& row) { return std::ranges::any_of(row.cells, groups); });
}

std::optional<Csv> read_csv(const Text& text,
                            const std::function<bool(const std::vector<std::string>&)>& is_header) {
  Csv csv;
  for (Lines lines(text); lines.next() && lines.number() <= last_header_line;) {
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      if (!split_cells(lines.line(), separator, csv.header) || !is_header(csv.header)) continue;
      if (separator == ' ' && (csv.header.front().starts_with('#') || csv.header.size() > 8))
        continue;  // prose
      while (csv.header.back().empty()) csv.header.pop_back();
      csv.separator = separator;
      csv.header_line = lines.number();
      csv.rows.reserve(
          std::min<std::size_t>(std::ranges::count(text.content, '\n'), text.content.size() / 16));
      read_rows(lines, csv, text.content.size());
      return csv;
    }
  }
  return {};
}

Csv read_ragged(const Text& text, char separator, int line_count) {
  Csv csv;
  csv.separator = separator;
  for (Lines lines(text); lines.number() < line_count;) {
    std::optional<Csv::Row> row = next_row(lines, csv);
    if (!row) break;
    csv.rows.push_back(std::move(*row));
  }
  return csv;
}

}  // namespace coppice::io
