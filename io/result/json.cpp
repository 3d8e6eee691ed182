#include <cmath>
#include <nlohmann/json.hpp>
#include <span>

#include "io/result/result.hpp"

namespace coppice::io {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(Null /*nothing*/) { return nullptr; }
Json json_of(std::int64_t whole) { return whole; }
Json json_of(bool flag) { return flag; }
Json json_of(const std::string& text) { return text; }

Json json_of(double number) {
  if (!std::isfinite(number)) return nullptr;
  const bool whole = std::abs(number) < 0x1p53 && number == std::floor(number);
  return whole ? Json(static_cast<std::int64_t>(number)) : Json(number);
}

Json json_of(const NamedValues& list) {
  Json::object_t object;
  object.reserve(list.names.size());
  // The names are distinct, so we skip the linear search that inserting by key would make.
  for (std::size_t at = 0; at < list.names.size(); ++at)
    object.emplace_back(list.names[at], json_of(list.values[at]));
  return object;
}

Json json_of(const Table::List& list) { return list ? json_of(*list) : Json(); }

Json json_of(const Table::Vector& numbers) {
  Json::array_t list;
  for (const double number : numbers) list.push_back(json_of(number));
  return list;
}

Json json_of(const Table::Column& column, std::size_t row) {
  const auto* texts = std::get_if<std::vector<std::string>>(&column.cells);
  if (texts != nullptr && (*texts)[row].empty()) return nullptr;
  return std::visit([&](const auto& cells) { return json_of(cells[row]); }, column.cells);
}

Json json_of(const Table& table) {
  const bool has_keys = !table.columns.empty() && table.columns.front().name == "name";
  Json::array_t rows;
  if (table.columns.size() == 1) {
    for (std::size_t row = 0; row < table.rows(); ++row) rows.push_back(json_of(table.columns.front(), row));
    return rows;
  }
  Json::object_t by_name;
  by_name.reserve(has_keys ? table.rows() : 0);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Json& object = has_keys ? by_name.emplace_back(table.at<std::string>("name", row), Json::object()).second
                            : rows.emplace_back(Json::object());
    for (const Table::Column& column : std::span(table.columns).subspan(has_keys ? 1 : 0))
      object[column.name] = json_of(column, row);
  }
  return has_keys ? Json(std::move(by_name)) : Json(std::move(rows));
}

}  // namespace

std::string to_json(const Result& result) {
  Json object = Json::object();
  for (const auto& [key, value] : result.fields()) {
    object[key] = std::visit([](const auto& held) { return json_of(held); }, value);
  }
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string json_string(std::string_view text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace coppice::io
