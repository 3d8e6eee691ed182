#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace coppice::io {

struct NamedValues {
  std::vector<std::string> names;
  std::vector<double> values;

  bool operator==(const NamedValues&) const = default;
};

/// Columns of equal length.
struct Table {
  struct Column {
    std::string name;
    std::variant<std::vector<double>, std::vector<std::string>> cells;

    bool operator==(const Column&) const = default;
  };
  std::vector<Column> columns;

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
  [[nodiscard]] std::string status() const;
  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }

  bool operator==(const Result&) const = default;

 private:
  std::vector<Field> fields_;
};

/// One object on one line.
std::string to_json(const Result& result);
/// A header and one row, of the values that fit in a cell.
std::string to_csv(const Result& result);
/// For people. Long lists are cut short.
std::string to_summary(const Result& result);

}  // namespace coppice::io
