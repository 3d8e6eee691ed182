#include <cmath>
#include <nlohmann/json.hpp>

#include "io/result/result.hpp"

namespace coppice::io {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(Null /*nothing*/) { return nullptr; }
Json json_of(std::int64_t whole) { return whole; }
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

Json json_of(const Table& table) {
  Json rows = Json::array();
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Json& object = rows.emplace_back(Json::object());
    for (const auto& [name, cells] : table.columns) {
      object[name] = std::visit([&](const auto& held) { return json_of(held[row]); }, cells);
    }
  }
  return rows;
}

}  // namespace

std::string to_json(const Result& result) {
  Json object = Json::object();
  for (const auto& [key, value] : result.fields()) {
    object[key] = std::visit([](const auto& held) { return json_of(held); }, value);
  }
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace coppice::io
