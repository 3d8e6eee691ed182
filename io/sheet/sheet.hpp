#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/csv.hpp"

namespace coppice::io {

using Keys = std::initializer_list<std::string_view>;

/// A heading without its letter case, blanks, punctuation and unit: "Due date (h)" is "duedate".
std::string key_of(std::string_view heading);
/// The place of the first heading that has one of the keys, also in the plural, or -1.
int find_heading(const std::vector<std::string>& headings, Keys keys);
bool has_headings(const std::vector<std::string>& headings, std::initializer_list<Keys> wanted);
/// Such as "name", "Job ID" or "from/to".
bool heads_names(std::string_view heading);

/// With a point or a comma as the decimal mark.
bool looks_like_number(std::string_view cell);
using IsNumber = bool (*)(std::string_view cell);
/// Empty, or a dash or the like.
bool is_gap(std::string_view cell);
inline bool is_entry(std::string_view cell) { return is_gap(cell) || looks_like_number(cell); }
/// "1", "2", "3" and so on.
std::vector<std::string> numbered(int count);

/// A CSV file whose columns are found by their headings, and whose cells are read as names and numbers.
class Sheet {
 public:
  /// None if no line near the top passes for the header. Throws InputError if no row follows it.
  static std::optional<Sheet> read(const Text& text,
                                   const std::function<bool(const std::vector<std::string>&)>& is_header);
  /// A table of numbers with any header or none. All rows below its title are rows, as wide as the widest,
  /// and the first is also the header. None if it has no number.
  static std::optional<Sheet> read_grid(const Text& text, IsNumber is_number = looks_like_number);

  [[nodiscard]] const std::vector<std::string>& header() const { return csv_.header; }
  [[nodiscard]] int rows() const { return static_cast<int>(body_.lines.size()); }
  [[nodiscard]] char separator() const { return csv_.separator; }
  /// -1 if there is none.
  [[nodiscard]] int column(Keys keys) const;
  [[nodiscard]] std::string_view cell(int row, int column) const {
    return body_[row * header().size() + column];
  }
  /// The row -1 is the header.
  [[nodiscard]] int line(int row) const { return row < 0 ? csv_.header_line : body_.lines[row]; }

  /// None for an empty cell, and for the column -1. Throws InputError for other text.
  [[nodiscard]] std::optional<double> number(int row, int column) const;
  [[nodiscard]] double needed_number(int row, int column) const;
  /// Of the rows, from a column that has not been asked for, or else 1, 2, 3. They must be distinct and not
  /// empty.
  [[nodiscard]] std::vector<std::string> names() const;

  [[noreturn]] void fail(int row, const std::string& cause) const;
  /// Names the columns of numbers that have not been asked for, and what was skipped.
  void warn_of_unused(const Warn& warn) const;
  /// A comment that looks like a row, a last row of sums, or a grid's column of text.
  void warn_of_skipped(const Warn& warn) const;

 private:
  /// All cells in one text. A string for each would take three times the memory, and twice the time.
  struct Body {
    std::string text;
    std::vector<std::size_t> starts{0};
    std::vector<int> lines;

    void add(const Csv::Row& row);
    std::string_view operator[](std::size_t cell) const {
      return {text.data() + starts[cell], starts[cell + 1] - starts[cell]};
    }
  };

  Sheet(std::string name, Csv csv, Body body);

  std::string name_;
  Csv csv_;  ///< without its rows
  Body body_;
  bool has_decimal_comma_ = false;  ///< some number shows it, so 1,234 is in no doubt
  bool has_decimal_point_ = false;
  bool point_may_group_ = false;
  mutable std::vector<bool> is_used_;
  std::vector<std::string> skipped_;
};

}  // namespace coppice::io
