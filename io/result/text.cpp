// A result as text: CSV, and the summary for people.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/result/result.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

std::string cell_text(double number) { return std::isfinite(number) ? format_number(number) : ""; }
std::string cell_text(const std::string& text) { return text; }
std::string cell_text(bool flag) { return flag ? "true" : "false"; }

std::string cell_text(const Table::List& list) {
  std::string text;
  for (std::size_t at = 0; list && at < list->names.size(); ++at)
    text += (at > 0 ? "; " : "") + list->names[at] + "=" + format_number(list->values[at]);
  return text;
}

std::string cell_text(const Table::Vector& numbers) { return to_text(numbers); }

std::string cell_text(const Table::Column& column, std::size_t row) {
  return std::visit([&](const auto& cells) { return cell_text(cells[row]); }, column.cells);
}

/// A spreadsheet would run text that starts like a formula, so such text gets an apostrophe.
std::string csv_text(std::string text) {
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
  if (text.find_first_of(",\"\n\r") == std::string::npos) return text;
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

std::string list_summary(const NamedValues& list) {
  constexpr std::size_t most_lines = 12;
  const std::size_t shown = list.names.size() > most_lines + 1 ? most_lines : list.names.size();
  std::size_t width = 0;
  for (std::size_t at = 0; at < shown; ++at) width = std::max(width, list.names[at].size());
  std::string text = fmt::format("{} nonzero\n", list.names.size());
  for (std::size_t at = 0; at < shown; ++at) {
    text += fmt::format("  {:{}}  {}\n", printable(list.names[at]), width, format_number(list.values[at]));
  }
  if (shown < list.names.size())
    text += fmt::format("  and {} more; --json gives all\n", list.names.size() - shown);
  return text;
}

std::string row_summary(const Table::Column& column, std::size_t rows) {
  constexpr std::size_t most_letters = 300;
  const char* separator = std::holds_alternative<std::vector<double>>(column.cells) ? " " : ", ";
  std::string text;
  std::size_t shown = 0;
  for (; shown < rows && text.size() < most_letters; ++shown)
    text.append(shown > 0 ? separator : "").append(printable(cell_text(column, shown)));
  return text + (shown < rows ? fmt::format(" and {} more; --json gives all\n", rows - shown) : "\n");
}

std::string table_summary(const Table& table, std::size_t most_rows) {
  if (table.columns.size() == 1 && table.rows() > 0) return row_summary(table.columns.front(), table.rows());
  const std::size_t shown = std::min(table.rows(), most_rows);
  std::vector<std::string> lines(1 + shown);
  for (const Table::Column& column : table.columns) {
    std::vector<std::string> texts{column.name};
    for (std::size_t row = 0; row < shown; ++row) texts.push_back(printable(cell_text(column, row)));
    const std::size_t width = std::ranges::max(texts, {}, &std::string::size).size();
    for (std::size_t row = 0; row < lines.size(); ++row)
      lines[row] += fmt::format("  {:{}}", texts[row], width);
  }
  std::string text = fmt::format("{} row{}\n", table.rows(), table.rows() == 1 ? "" : "s");
  for (const std::string& line : lines) text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  if (shown < table.rows()) text += fmt::format("  and {} more; --json gives all\n", table.rows() - shown);
  return text;
}

}  // namespace

std::string scalar_text(const Value& value) {
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&value)) return format_number(*real);
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  return {};
}

std::string to_text(const Table::Vector& numbers) {
  std::string text;
  for (const double number : numbers) text.append(text.empty() ? "" : " ").append(format_number(number));
  return text;
}

std::string to_csv(const Result& result) {
  std::string header;
  std::string row;
  for (const auto& [key, value] : result.fields()) {
    if (is_list(value)) continue;
    const char* comma = header.empty() ? "" : ",";
    header += comma + csv_text(key);
    row += comma +
           (std::holds_alternative<std::string>(value) ? csv_text(scalar_text(value)) : scalar_text(value));
  }
  return header + "\n" + row + "\n";
}

std::string to_csv(const Table& table) {
  std::string text;
  for (const Table::Column& column : table.columns) text += (text.empty() ? "" : ",") + csv_text(column.name);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const Table::Column& column : table.columns) {
      const std::string cell = cell_text(column, row);
      text += &column == table.columns.data() ? '\n' : ',';
      text += std::holds_alternative<std::vector<double>>(column.cells) ? cell : csv_text(cell);
    }
  }
  return text + "\n";
}

std::string to_summary(const Result& result, std::size_t most_rows) {
  std::size_t width = 0;
  for (const auto& [key, value] : result.fields()) width = std::max(width, key.size() + 1);
  std::string text;
  for (const auto& [key, value] : result.fields()) {
    if (std::holds_alternative<Null>(value) || key == "job") continue;
    text += fmt::format("{:{}} ", replace_all(key, "_", " "), width);
    if (const auto* list = std::get_if<NamedValues>(&value)) {
      text += list_summary(*list);
    } else if (const auto* table = std::get_if<Table>(&value)) {
      text += table_summary(*table, most_rows);
    } else if (const auto* real = std::get_if<double>(&value); real != nullptr && key == "seconds") {
      text += fmt::format("{:.2f}\n", *real);
    } else {
      text += printable(scalar_text(value)) + "\n";
    }
  }
  return text;
}

}  // namespace coppice::io
