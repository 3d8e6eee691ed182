#include "api/answer.hpp"

namespace coppice::inline v1 {
namespace {

template <class Cell>
const std::vector<Cell>* cells_of(const io::Result& result, const std::string& key, const std::string& name) {
  const auto* table = result.find<io::Table>(key);
  if (table == nullptr) return nullptr;
  const auto column = std::ranges::find(table->columns, name, &io::Table::Column::name);
  return column == table->columns.end() ? nullptr : std::get_if<std::vector<Cell>>(&column->cells);
}

std::map<std::string, double> by_name(const io::NamedValues& list) {
  std::map<std::string, double> values;
  for (std::size_t at = 0; at < list.names.size(); ++at) values[list.names[at]] = list.values[at];
  return values;
}

}  // namespace

std::optional<double> Answer::number(const std::string& key) const {
  if (const auto* whole = data_->result.find<std::int64_t>(key)) return static_cast<double>(*whole);
  const auto* real = data_->result.find<double>(key);
  return real != nullptr ? std::optional(*real) : std::nullopt;
}

std::optional<std::string> Answer::text(const std::string& key) const {
  const auto* found = data_->result.find<std::string>(key);
  return found != nullptr ? std::optional(*found) : std::nullopt;
}

std::map<std::string, double> Answer::values(const std::string& key) const {
  const auto* list = data_->result.find<io::NamedValues>(key);
  return by_name(list != nullptr ? *list : io::NamedValues());
}

std::vector<double> Answer::numbers(const std::string& table, const std::string& column) const {
  if (const auto* flags = cells_of<bool>(data_->result, table, column)) return {flags->begin(), flags->end()};
  const auto* cells = cells_of<double>(data_->result, table, column);
  return cells != nullptr ? *cells : std::vector<double>();
}

std::vector<std::string> Answer::texts(const std::string& table, const std::string& column) const {
  const auto* cells = cells_of<std::string>(data_->result, table, column);
  return cells != nullptr ? *cells : std::vector<std::string>();
}

std::map<std::string, double> Answer::values(const std::string& table, const std::string& column,
                                             std::size_t row) const {
  const auto* cells = cells_of<io::Table::List>(data_->result, table, column);
  if (cells == nullptr || row >= cells->size()) return {};
  return by_name((*cells)[row].value_or(io::NamedValues()));
}

std::vector<std::vector<double>> Answer::vectors(const std::string& table, const std::string& column) const {
  const auto* cells = cells_of<io::Table::Vector>(data_->result, table, column);
  return cells != nullptr ? *cells : std::vector<io::Table::Vector>();
}

std::string Answer::json() const { return io::to_json(data_->result); }

}  // namespace coppice::inline v1
