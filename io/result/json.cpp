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

}  // namespace

std::string to_json(const Result& result) {
  Json object = Json::object();
  for (const auto& [key, value] : result.fields()) {
    object[key] = std::visit([](const auto& held) { return json_of(held); }, value);
  }
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace coppice::io
