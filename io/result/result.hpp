#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

namespace coppice::io {

struct NamedValues {
  std::vector<std::string> names;
  std::vector<double> values;

  bool operator==(const NamedValues&) const = default;
  static auto fields(auto& self) { return std::tie(self.names, self.values); }
};

/// Columns of equal length. A number that is not finite and an empty text stand for null. If the first column
/// is `name`, its cells are distinct, and JSON lists the rows under them. With one column, it lists the
/// cells themselves.
struct Table {
  using List = std::optional<NamedValues>;
  using Vector = std::vector<double>;
  struct Column {
    std::string name;
    std::variant<std::vector<double>, std::vector<std::string>, std::vector<bool>, std::vector<List>,
                 std::vector<Vector>>
        cells;

    bool operator==(const Column&) const = default;
  };
  std::vector<Column> columns;

  /// Appends a cell to the named column, which may be new.
  template <class Cell>
  void add(std::string_view name, Cell cell) {
    auto column = std::ranges::find(columns, name, &Column::name);
    if (column == columns.end()) column = columns.insert(column, {std::string(name), std::vector<Cell>()});
    std::get<std::vector<Cell>>(column->cells).push_back(std::move(cell));
  }
  /// Throws std::runtime_error if there is no such cell.
  template <class Cell>
  [[nodiscard]] std::vector<Cell>::const_reference at(std::string_view name, std::size_t row) const {
    const auto column = std::ranges::find(columns, name, &Column::name);
    const auto* cells = column == columns.end() ? nullptr : std::get_if<std::vector<Cell>>(&column->cells);
    if (cells == nullptr || row >= cells->size())
      throw std::runtime_error("a table lacks " + std::string(name));
    return (*cells)[row];
  }
  [[nodiscard]] std::size_t rows() const;
  bool operator==(const Table&) const = default;
};

using Null = std::monostate;
using Value = std::variant<Null, std::int64_t, double, std::string, NamedValues, Table>;

inline bool is_list(const Value& value) {
  return std::holds_alternative<NamedValues>(value) || std::holds_alternative<Table>(value);
}

/// What a job answers: values by key, in the order in which they are shown. The summary, JSON, CSV and the
/// run file's datasets are all made from it.
class Result {
 public:
  struct Field {
    std::string key;
    Value value;

    bool operator==(const Field&) const = default;
  };

  /// A key that is already there keeps its place.
  void set(const std::string& key, Value value);
  /// Null if there is no number or it is infinite.
  void set_number(const std::string& key, std::optional<double> number);

  /// Null if the key is missing or holds another type.
  template <class T>
  [[nodiscard]] const T* find(std::string_view key) const {
    for (const Field& field : fields_) {
      if (field.key == key) return std::get_if<T>(&field.value);
    }
    return nullptr;
  }
  /// For checkers. Throws std::runtime_error where find() gives null.
  template <class T>
  [[nodiscard]] const T& at(std::string_view key) const {
    const T* found = find<T>(key);
    if (found == nullptr) throw std::runtime_error("the result lacks " + std::string(key));
    return *found;
  }
  [[nodiscard]] std::string status() const;
  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  /// The single values alone.
  [[nodiscard]] Result without_lists() const;

  bool operator==(const Result&) const = default;

 private:
  std::vector<Field> fields_;
};

/// Empty for null and for a list.
std::string scalar_text(const Value& value);
/// With blanks between the numbers.
std::string to_text(const Table::Vector& numbers);
/// One object on one line.
std::string to_json(const Result& result);
/// In quotes.
std::string json_string(std::string_view text);
/// A header and one row, of the values that fit in a cell.
std::string to_csv(const Result& result);
/// A header and all rows. A list becomes one cell, as in `a=1; b=2.5`.
std::string to_csv(const Table& table);
/// For people. Long lists are cut short, and tables after `most_rows`.
std::string to_summary(const Result& result, std::size_t most_rows = 25);

}  // namespace coppice::io
