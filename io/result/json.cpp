// A result as JSON. It is written as it is walked, since a document of a million rows takes a second to
// build.

#include <fmt/compile.h>

#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/result/result.hpp"

namespace coppice::io {
namespace {

class JsonWriter {
 public:
  std::string finish(std::string_view ending) {
    add(ending);
    text_.resize(used_);
    return std::move(text_);
  }

  void put(Null /*nothing*/) { add("null"); }
  void put(bool flag) { add(flag ? "true" : "false"); }
  void put(std::int64_t whole) {
    put_digits([&](char* out) { return std::to_chars(out, out + longest_number, whole).ptr; });
  }

  void put(double number) {
    const double size = std::abs(number);
    if (!std::isfinite(number)) return put(Null());
    if (size < 0x1p53 && number == std::floor(number)) return put(static_cast<std::int64_t>(number));
    put_digits([&](char* out) {
      return size < 1e15
                 ? fmt::format_to(out, FMT_COMPILE("{}"), number)
                 : std::to_chars(out, out + longest_number, number, std::chars_format::scientific).ptr;
    });
  }

  void put(std::string_view word) {
    const auto is_plain = [](unsigned char letter) {
      return letter >= ' ' && letter < 0x7f && letter != '"' && letter != '\\';
    };
    if (std::ranges::all_of(word, is_plain)) {
      add('"');
      add(word);
      add('"');
    } else {
      add(nlohmann::json(word).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
    }
  }

  void put(const NamedValues& list) {
    put_each('{', list.names.size(), '}', [&](std::size_t at) {
      put_key(list.names[at]);
      put(list.values[at]);
    });
  }

  void put(const Table::Vector& numbers) {
    put_each('[', numbers.size(), ']', [&](std::size_t at) { put(numbers[at]); });
  }

  void put(const Table& table) {
    const std::vector<Table::Column>& columns = table.columns;
    if (columns.size() == 1)
      return put_each('[', table.rows(), ']', [&](std::size_t row) { put_cell(columns.front(), row); });
    const std::size_t first = !columns.empty() && columns.front().name == "name" ? 1 : 0;
    std::vector<std::string> keys;
    keys.reserve(columns.size());
    for (const Table::Column& column : columns) keys.push_back(json_string(column.name) + ':');
    text_.reserve(used_ + 24 * table.rows() * columns.size());
    put_each(first == 1 ? '{' : '[', table.rows(), first == 1 ? '}' : ']', [&](std::size_t row) {
      if (first == 1) put_key(table.at<std::string>("name", row));
      put_each('{', columns.size() - first, '}', [&](std::size_t at) {
        add(keys[first + at]);
        put_cell(columns[first + at], row);
      });
    });
  }

  void put(const Result& result) {
    put_each('{', result.fields().size(), '}', [&](std::size_t at) {
      put_key(result.fields()[at].key);
      std::visit([&](const auto& held) { put(held); }, result.fields()[at].value);
    });
  }

 private:
  static constexpr std::size_t longest_number = 32;

  /// The string grows ahead of the text, so that a few bytes are written without a call.
  char* room_for(std::size_t size) {
    if (used_ + size > text_.size()) text_.resize(used_ + size + used_ / 64 + 64);
    return text_.data() + used_;
  }
  void add(char letter) {
    *room_for(1) = letter;
    ++used_;
  }
  void add(std::string_view part) { used_ += part.copy(room_for(part.size()), part.size()); }
  template <class Write>
  void put_digits(const Write& write) {
    const char* const end = write(room_for(longest_number));
    used_ = static_cast<std::size_t>(end - text_.data());
  }

  void put_key(std::string_view key) {
    put(key);
    add(':');
  }

  void put_each(char opening, std::size_t count, char closing, const auto& put_one) {
    add(opening);
    for (std::size_t at = 0; at < count; ++at) {
      if (at > 0) add(',');
      put_one(at);
    }
    add(closing);
  }

  void put_cell(const Table::Column& column, std::size_t row) {
    std::visit(
        [&]<class Cell>(const std::vector<Cell>& cells) {
          if constexpr (std::is_same_v<Cell, Table::List>) {
            const Table::List& list = cells[row];
            list ? put(*list) : put(Null());
          } else if constexpr (std::is_same_v<Cell, std::string>) {
            cells[row].empty() ? put(Null()) : put(cells[row]);
          } else {
            put(cells[row]);
          }
        },
        column.cells);
  }

  std::string text_;
  std::size_t used_ = 0;
};

}  // namespace

std::string to_json(const Result& result) {
  JsonWriter writer;
  writer.put(result);
  return writer.finish("\n");
}

std::string json_string(std::string_view text) {
  JsonWriter writer;
  writer.put(text);
  return writer.finish("");
}

}  // namespace coppice::io
