#include "io/sheet/sheet.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "io/text/words.hpp"

namespace coppice::io {
namespace {

constexpr double largest_number = 1e15;

std::optional<double> value_of(std::string_view cell) {
  return cell.find(',') == std::string_view::npos ? parse_number(cell)
                                                  : parse_number(replace_all(cell, ",", "."));
}

/// Whether the cell is a number in which the mark cannot separate thousands.
bool shows_decimal_mark(std::string_view cell, char mark) {
  const std::size_t at = cell.find(mark);
  if (at == std::string_view::npos || !value_of(cell)) return false;
  return cell.size() - at != 4 || at > (cell.starts_with('-') ? 4U : 3U) ||
         !doubt_about_thousands(cell, true);
}

}  // namespace

std::string key_of(std::string_view heading) {
  std::string key;
  for (const char letter : heading.substr(0, heading.find_first_of("(["))) {
    const char lower = lower_case(letter);
    if ((lower >= 'a' && lower <= 'z') || is_digit(lower) || (lower & 0x80) != 0) key += lower;
  }
  return key;
}

int find_heading(const std::vector<std::string>& headings, Keys keys) {
  for (const std::string_view key : keys) {
    const auto found = std::ranges::find(headings, key, key_of);
    if (found != headings.end()) return static_cast<int>(found - headings.begin());
  }
  return -1;
}

bool looks_like_number(std::string_view cell) { return value_of(cell).has_value(); }

std::vector<std::string> numbered(int count) {
  std::vector<std::string> names(count);
  for (int at = 0; at < count; ++at) names[at] = std::to_string(at + 1);
  return names;
}

Sheet::Sheet(std::string name, Csv csv) : name_(std::move(name)), csv_(std::move(csv)) {
  for (const Csv::Row& row : csv_.rows) {
    for (const std::string& cell : row.cells) {
      has_decimal_comma_ = has_decimal_comma_ || shows_decimal_mark(cell, ',');
      has_decimal_point_ = has_decimal_point_ || shows_decimal_mark(cell, '.');
    }
  }
}

std::optional<Sheet> Sheet::read(const Text& text, const HeaderTest& is_header) {
  std::optional<Csv> csv = read_csv(text, is_header);
  if (!csv) return {};
  if (csv->rows.empty()) throw InputError(text.name, csv->header_line, "no row follows this header");
  return Sheet(text.name, std::move(*csv));
}

std::optional<Sheet> Sheet::read_without_header(const Text& text, const HeaderTest& is_row) {
  std::optional<Csv> csv = read_csv(text, is_row, true);
  return csv ? std::optional(Sheet(text.name, std::move(*csv))) : std::nullopt;
}

std::optional<double> Sheet::number(int row, int column) const {
  if (column < 0 || cell(row, column).empty()) return {};
  const std::string& text = cell(row, column);
  const bool is_clear = text.find(',') != std::string::npos ? has_decimal_comma_ : has_decimal_point_;
  if (const auto doubt = doubt_about_thousands(text, csv_.separator == ';'); doubt && !is_clear)
    fail(row, *doubt);
  const std::optional<double> value = value_of(text);
  if (!value)
    fail(row, "expected a number in column " + std::to_string(column + 1) + ", but found " + quote(text));
  if (std::abs(*value) > largest_number) fail(row, quote(text) + " is too large; the limit is 1e15");
  return value;
}

double Sheet::needed_number(int row, int column) const {
  const std::optional<double> value = number(row, column);
  if (!value) fail(row, "the cell in column " + std::to_string(column + 1) + " is empty, but needs a number");
  return *value;
}

std::vector<std::string> Sheet::names(int column) const {
  if (column < 0) return numbered(rows());
  std::vector<std::string> names;
  std::unordered_map<std::string_view, int> lines;
  for (int row = 0; row < rows(); ++row) {
    const std::string& name = names.emplace_back(cell(row, column));
    if (name.empty()) fail(row, "this row has no name");
    if (const auto [first, is_new] = lines.emplace(cell(row, column), csv_.rows[row].line); !is_new)
      fail(row, quote(name) + " is already in line " + std::to_string(first->second));
  }
  return names;
}

void Sheet::fail(int row, const std::string& cause) const {
  throw InputError(name_, row < 0 ? csv_.header_line : csv_.rows[row].line, cause);
}

}  // namespace coppice::io
