#include "io/result/result.hpp"

#include <cmath>

namespace coppice::io {

std::size_t Table::rows() const {
  return columns.empty() ? 0
                         : std::visit([](const auto& cells) { return cells.size(); }, columns.front().cells);
}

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

Result Result::without_lists() const {
  Result singles;
  for (const Field& field : fields_) {
    if (!is_list(field.value)) singles.fields_.push_back(field);
  }
  return singles;
}

std::string Result::status() const {
  const auto* status = find<std::string>("status");
  return status == nullptr ? "" : *status;
}

}  // namespace coppice::io
