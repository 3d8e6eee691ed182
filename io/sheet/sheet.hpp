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
/// The place of the first heading that has one of the keys, or -1.
int find_heading(const std::vector<std::string>& headings, Keys keys);

/// A CSV file whose columns are found by their headings, and whose cells are read as names and numbers.
class Sheet {
 public:
  using HeaderTest = std::function<bool(const std::vector<std::string>&)>;

  /// None if no line near the top passes for the header. Throws InputError if no row follows it.
  static std::optional<Sheet> read(const Text& text, const HeaderTest& is_header);
  /// The same for a file whose first line that passes is a row, and has no header above it.
  static std::optional<Sheet> read_without_header(const Text& text, const HeaderTest& is_row);

  [[nodiscard]] const std::vector<std::string>& header() const { return csv_.header; }
  [[nodiscard]] int rows() const { return static_cast<int>(csv_.rows.size()); }
  [[nodiscard]] int column(Keys keys) const { return find_heading(csv_.header, keys); }
  [[nodiscard]] const std::string& cell(int row, int column) const { return csv_.rows[row].cells[column]; }

  /// None for an empty cell, and for the column -1. Throws InputError for other text.
  [[nodiscard]] std::optional<double> number(int row, int column) const;
  [[nodiscard]] double needed_number(int row, int column) const;
  /// The cells of a column, which must be distinct and not empty. For the column -1 they are 1, 2, 3.
  [[nodiscard]] std::vector<std::string> names(int column) const;
  /// The row -1 is the header.
  [[noreturn]] void fail(int row, const std::string& cause) const;

 private:
  Sheet(std::string name, Csv csv);

  std::string name_;
  Csv csv_;
  bool has_decimal_comma_ = false;  ///< some number shows it, so 1,234 is in no doubt
  bool has_decimal_point_ = false;
};

/// With a point or a comma as the decimal mark.
bool looks_like_number(std::string_view cell);
/// "1", "2", "3" and so on.
std::vector<std::string> numbered(int count);

}  // namespace coppice::io
