#include "io/text/csv.hpp"

#include <algorithm>

#include "io/text/words.hpp"

namespace coppice::io {
namespace {

constexpr int last_header_line = 20;

/// Returns false if a quote is still open at the end.
bool split_cells(std::string_view line, char separator, std::vector<std::string>& cells) {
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
  for (std::string& cell : cells) cell = std::string(trim(cell));
  return !in_quotes;
}

void read_rows(Lines& lines, Csv& csv, bool header_is_row) {
  const char separator = csv.separator;
  while (lines.next()) {
    if (lines.words().front().starts_with('#')) continue;
    Csv::Row row{lines.number(), {}};
    for (std::string record(lines.line()); !split_cells(record, separator, row.cells);) {
      if (!lines.next() || lines.number() > row.line + 100) {
        lines.fail("the quote that opens in line " + std::to_string(row.line) + " is never closed");
      }
      record.append("\n").append(lines.line());
    }
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (row.cells.empty() || (!header_is_row && row.cells == csv.header)) continue;
    if (row.cells.size() > csv.header.size()) {
      lines.fail("this row has more cells than the header" +
                 std::string(separator == ','
                                 ? "; a decimal comma needs quotes, or semicolons between the cells"
                                 : ""));
    }
    row.cells.resize(csv.header.size());
    csv.rows.push_back(std::move(row));
  }
}

}  // namespace

std::optional<Csv> read_csv(const Text& text,
                            const std::function<bool(const std::vector<std::string>&)>& is_header,
                            bool header_is_row) {
  Csv csv;
  for (Lines lines(text); lines.next() && lines.number() <= last_header_line;) {
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      if (!split_cells(lines.line(), separator, csv.header) || !is_header(csv.header)) continue;
      if (separator == ' ' &&
          (csv.header.front().starts_with('#') || (!header_is_row && csv.header.size() > 8)))
        continue;  // prose
      while (!header_is_row && csv.header.back().empty()) csv.header.pop_back();
      csv.header_line = lines.number();
      if (header_is_row) csv.rows.push_back({lines.number(), csv.header});
      csv.separator = separator;
      read_rows(lines, csv, header_is_row);
      return csv;
    }
  }
  return {};
}

}  // namespace coppice::io
