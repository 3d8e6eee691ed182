#include "io/result/result.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/words.hpp"

namespace coppice::io {
namespace {

/// Empty for a value that is no scalar.
std::string scalar_text(const Value& value) {
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&value)) return format_number(*real);
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  return {};
}

/// A spreadsheet would run text that starts like a formula, so such text gets an apostrophe.
std::string csv_text(std::string text) {
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
  if (text.find_first_of(",\"\n\r") == std::string::npos) return text;
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

std::string list_summary(const NamedValues& list) {
  constexpr std::size_t most_lines = 12;
  const std::size_t shown = list.names.size() > most_lines + 1 ? most_lines : list.names.size();
  std::size_t width = 0;
  for (std::size_t at = 0; at < shown; ++at) width = std::max(width, list.names[at].size());
  std::string text = fmt::format("{} nonzero\n", list.names.size());
  for (std::size_t at = 0; at < shown; ++at) {
    text += fmt::format("  {:{}}  {}\n", printable(list.names[at]), width, format_number(list.values[at]));
  }
  if (shown < list.names.size())
    text += fmt::format("  and {} more; --json gives all\n", list.names.size() - shown);
  return text;
}

}  // namespace

void Result::set(const std::string& key, Value value) {
  const auto field = std::ranges::find(fields_, key, &Field::key);
  if (field == fields_.end()) {
    fields_.push_back({key, std::move(value)});
  } else {
    field->value = std::move(value);
  }
}

void Result::set_number(const std::string& key, std::optional<double> number) {
  set(key, number && std::isfinite(*number) ? Value(*number) : Value());
}

std::string Result::status() const {
  const auto* status = find<std::string>("status");
  return status == nullptr ? "" : *status;
}

std::string to_csv(const Result& result) {
  std::string header;
  std::string row;
  for (const auto& [key, value] : result.fields()) {
    if (std::holds_alternative<NamedValues>(value)) continue;
    const char* comma = header.empty() ? "" : ",";
    header += comma + csv_text(key);
    row += comma +
           (std::holds_alternative<std::string>(value) ? csv_text(scalar_text(value)) : scalar_text(value));
  }
  return header + "\n" + row + "\n";
}

std::string to_summary(const Result& result) {
  std::string text;
  for (const auto& [key, value] : result.fields()) {
    if (std::holds_alternative<Null>(value) || key == "job") continue;
    text += fmt::format("{:10} ", replace_all(key, "_", " "));
    if (const auto* list = std::get_if<NamedValues>(&value)) {
      text += list_summary(*list);
    } else if (const auto* real = std::get_if<double>(&value); real != nullptr && key == "seconds") {
      text += fmt::format("{:.2f}\n", *real);
    } else {
      text += printable(scalar_text(value)) + "\n";
    }
  }
  return text;
}

}  // namespace coppice::io
