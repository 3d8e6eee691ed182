#include "io/sheet/sheet.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "io/text/cells.hpp"
#include "io/text/name_table.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

constexpr double largest_number = 1e15;

/// Whether the cell is a number in which the mark cannot separate thousands.
bool shows_decimal_mark(std::string_view cell, char mark) {
  const auto at = static_cast<std::size_t>(std::ranges::find(cell, mark) - cell.begin());
  if (at == cell.size() || cell.find_last_of(",.") != at || !parse_cell(cell)) return false;
  return cell.size() - at != 4 || at > (cell.starts_with('-') ? 4U : 3U) ||
         !doubt_about_thousands(cell, true);
}

/// The value of up to 15 digits with perhaps a minus and a point, and NaN for any other cell. Both parts of
/// its quotient are exact, so it is rounded correctly.
double short_decimal(std::string_view cell) {
  const bool is_negative = cell.starts_with('-');
  cell.remove_prefix(is_negative ? 1 : 0);
  if (cell.empty() || cell.size() > 15 || cell == ".") return NAN;
  std::int64_t digits = 0;
  std::int64_t divisor = 0;  // until the point
  for (const char letter : cell) {
    if (is_digit(letter)) {
      digits = 10 * digits + (letter - '0');
      divisor *= 10;
    } else if (letter == '.' && divisor == 0) {
      divisor = 1;
    } else {
      return NAN;
    }
  }
  const double size = static_cast<double>(digits) / static_cast<double>(std::max<std::int64_t>(divisor, 1));
  return is_negative ? -size : size;
}

/// False for most names that stand once, and for no other. Its bits stay in the cache, where a table of all
/// names would not.
std::vector<bool> may_repeat(const std::vector<std::string>& names) {
  const std::size_t size = std::bit_ceil(16 * names.size());
  std::vector<std::size_t> places;
  places.reserve(names.size());
  for (const std::string& name : names) places.push_back(std::hash<std::string>()(name) & (size - 1));
  std::vector<bool> once(size);
  std::vector<bool> twice(size);
  for (const std::size_t place : places) (once[place] ? twice : once)[place] = true;
  std::vector<bool> doubts(names.size());
  for (std::size_t at = 0; at < names.size(); ++at) doubts[at] = twice[places[at]];
  return doubts;
}

}  // namespace

std::string key_of(std::string_view heading) {
  std::string key;
  for (const char letter :
       heading.substr(0, std::min(heading.find_first_of("(["), heading.find("\xef\xbc\x88")))) {
    const char lower = lower_case(letter);
    if ((lower >= 'a' && lower <= 'z') || is_digit(lower) || (lower & 0x80) != 0) key += lower;
  }
  return key;
}

int find_heading(const std::vector<std::string>& headings, Keys keys) {
  for (const std::string_view key : keys) {
    const auto found = std::ranges::find_if(headings, [&](const std::string& heading) {
      const std::string own = key_of(heading);
      return own == key || (key.size() > 2 && own == std::string(key) + "s");
    });
    if (found != headings.end()) return static_cast<int>(found - headings.begin());
  }
  return -1;
}

bool has_headings(const std::vector<std::string>& headings, std::initializer_list<Keys> wanted) {
  return std::ranges::all_of(wanted, [&](Keys keys) { return find_heading(headings, keys) >= 0; });
}

bool heads_names(std::string_view heading) {
  const Keys nouns{"",         "city",    "town",    "place",     "stop",     "location", "node", "site",
                   "facility", "plant",   "depot",   "warehouse", "customer", "client",   "job",  "task",
                   "order",    "product", "machine", "from",      "label",    "item"};
  const std::string key = key_of(heading.substr(0, heading.find_first_of("/\\")));
  return !key.empty() &&
         std::ranges::any_of(Keys{"", "s", "id", "no", "nr", "number", "name"}, [&](std::string_view ending) {
           return key != "s" && key.ends_with(ending) &&
                  is_one_of(key.substr(0, key.size() - ending.size()), nouns);
         });
}

bool is_gap(std::string_view cell) {
  return cell.empty() || is_one_of(cell, {"-", "inf", "infinity", "na", "n/a", "nan", "\xe2\x88\x9e"});
}

bool looks_like_number(std::string_view cell) { return parse_cell(cell).has_value(); }

std::vector<std::string> numbered(int count) {
  std::vector<std::string> names(count);
  for (int at = 0; at < count; ++at) names[at] = std::to_string(at + 1);
  return names;
}

void Sheet::Body::add(const Csv::Row& row) {
  lines.push_back(row.line);
  for (const std::string& cell : row.cells) starts.push_back(text.append(cell).size());
}

Sheet::Sheet(std::string name, Csv csv, Body body)
    : name_(std::move(name)), csv_(std::move(csv)), body_(std::move(body)), is_used_(csv_.header.size()) {
  if (const auto first = std::ranges::upper_bound(csv_.comments, csv_.header_line);
      first != csv_.comments.end())
    skipped_.push_back("line " + std::to_string(*first) +
                       " starts with #, so it is a comment; such a name needs quotes");
  if (rows() > 1 && is_one_of(key_of(cell(rows() - 1, 0)), {"total", "totals", "sum"})) {
    skipped_.push_back("line " + std::to_string(body_.lines.back()) + " is taken for a sum, and left out");
    body_.lines.pop_back();
  }
  const auto has_cell = [&](char mark, const auto& is_wanted) {
    if (body_.text.find(mark) == std::string::npos) return false;
    for (std::size_t at = 0; at < rows() * header().size(); ++at) {
      if (is_wanted(body_[at])) return true;
    }
    return false;
  };
  has_decimal_comma_ = has_cell(',', [](std::string_view one) { return shows_decimal_mark(one, ','); });
  has_decimal_point_ = has_cell('.', [](std::string_view one) { return shows_decimal_mark(one, '.'); });
  point_may_group_ =
      !has_decimal_point_ && (has_decimal_comma_ || separator() == ';' || has_cell('.', has_grouping_point));
}

std::optional<Sheet> Sheet::read(const Text& text,
                                 const std::function<bool(const std::vector<std::string>&)>& is_header) {
  Body body;
  std::optional<Csv> csv = read_csv(text, is_header, [&](const Csv::Row& row) {
    if (body.lines.empty()) {
      body.text.reserve(text.content.size());
      const std::size_t lines = std::ranges::count(text.content, '\n') + 1;
      body.starts.reserve(std::min(lines * row.cells.size(), text.content.size()) + 1);
    }
    body.add(row);
  });
  if (!csv) return {};
  if (body.lines.empty()) throw InputError(text.name, csv->header_line, "no row follows this header");
  return Sheet(text.name, std::move(*csv), std::move(body));
}

int Sheet::column(Keys keys) const {
  const int found = find_heading(csv_.header, keys);
  if (found >= 0) is_used_[found] = true;
  return found;
}

std::optional<double> Sheet::number(int row, int column) const {
  if (column < 0 || cell(row, column).empty()) return {};
  const std::string_view text = cell(row, column);
  const std::optional<double> value = parse_cell(text);
  if (const auto doubt = doubt_about_thousands(text, point_may_group_)) {
    const bool has_comma = text.find(',') != std::string::npos;
    if (!(has_comma ? has_decimal_comma_ : has_decimal_point_)) fail(row, *doubt);
  }
  if (!value)
    fail(row, "expected a number in column " + std::to_string(column + 1) + ", but found " + quote(text));
  if (std::abs(*value) > largest_number) fail(row, quote(text) + " is too large; the limit is 1e15");
  return value;
}

double Sheet::needed_number(int row, int column) const {
  if (const double plain = column < 0 || point_may_group_ ? NAN : short_decimal(cell(row, column));
      !std::isnan(plain))
    return plain;
  const std::optional<double> value = number(row, column);
  if (!value) fail(row, "the cell in column " + std::to_string(column + 1) + " is empty, but needs a number");
  return *value;
}

std::vector<std::string> Sheet::names() const {
  int column = this->column({"name"});
  for (int at = 0; column < 0 && std::cmp_less(at, is_used_.size()); ++at) {
    if (!is_used_[at] && (heads_names(header()[at]) || (at == 0 && !is_entry(cell(0, 0))))) column = at;
  }
  if (column < 0) return numbered(rows());
  is_used_[column] = true;
  std::vector<std::string> names;
  names.reserve(rows());
  for (int row = 0; row < rows(); ++row) names.emplace_back(cell(row, column));
  const std::vector<bool> doubts = may_repeat(names);
  NameTable lines;
  for (int row = 0; row < rows(); ++row) {
    const std::string& name = names[row];
    if (name.empty()) fail(row, "this row has no name");
    if (!doubts[row]) continue;
    if (const int first = lines.add(name, line(row)); first != line(row))
      fail(row, quote(name) + " is already in line " + std::to_string(first));
  }
  return names;
}

void Sheet::fail(int row, const std::string& cause) const { throw InputError(name_, line(row), cause); }

void Sheet::warn_of_unused(const Warn& warn) const {
  const auto has_number = [&](int column) {
    for (int row = 0; row < rows(); ++row) {
      if (looks_like_number(cell(row, column))) return true;
    }
    return false;
  };
  for (int at = 0; std::cmp_less(at, is_used_.size()); ++at) {
    if (!is_used_[at] && !header()[at].empty() && !heads_names(header()[at]) && has_number(at))
      warn(name_ + ": the column " + quote(header()[at]) + " is not used");
  }
  warn_of_skipped(warn);
}

void Sheet::warn_of_skipped(const Warn& warn) const {
  for (const std::string& what : skipped_) warn(name_ + ": " + what);
}

}  // namespace coppice::io
