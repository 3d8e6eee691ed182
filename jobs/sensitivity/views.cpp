#include "jobs/sensitivity/views.hpp"

#include <fmt/core.h>

#include <cmath>

namespace coppice::sensitivity {
namespace {

std::string short_number(double value) { return fmt::format("{:.9g}", value + 0.0); }

std::string range_text(const io::Table& table, std::size_t row) {
  return fmt::format("{}{}, {}{}", table.at<bool>("low_closed", row) ? '[' : '(',
                     short_number(table.at<double>("low", row)), short_number(table.at<double>("high", row)),
                     table.at<bool>("high_closed", row) ? ']' : ')');
}

std::string quality_text(const io::Table& table, std::size_t row) {
  const bool low = table.at<bool>("low_exact", row);
  const bool high = table.at<bool>("high_exact", row);
  if (low == high) return low ? "exact" : "inner range";
  return low ? "high end is inner" : "low end is inner";
}

/// Its columns up to `low`, and then the range as text.
io::Table readable_ranges(const io::Table& table) {
  io::Table readable;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (auto column = table.columns.begin(); column->name != "low"; ++column) {
      const auto* numbers = std::get_if<std::vector<double>>(&column->cells);
      readable.add(column->name, numbers != nullptr ? short_number((*numbers)[row])
                                                    : table.at<std::string>(column->name, row));
    }
    readable.add("stays optimal in", range_text(table, row));
    readable.add("ends", quality_text(table, row));
  }
  return readable;
}

io::Table readable_flips(const io::Table& flips) {
  constexpr std::size_t most_changes = 6;
  io::Table readable;
  for (std::size_t row = 0; row < flips.rows(); ++row) {
    const std::string& status = flips.at<std::string>("status", row);
    const double objective = flips.at<double>("objective", row);
    std::string text =
        std::isfinite(objective) ? short_number(objective) : (status == "stopped" ? "none yet" : status);
    if (status == "stopped") text += ", bound " + short_number(flips.at<double>("bound", row));
    std::string changes;
    const io::NamedValues list = flips.at<io::Table::List>("changes", row).value_or(io::NamedValues());
    for (std::size_t at = 0; at < std::min(list.names.size(), most_changes); ++at)
      changes += (at > 0 ? ", " : "") + list.names[at] + "=" + short_number(list.values[at]);
    if (list.names.size() > most_changes)
      changes += fmt::format(" and {} more", list.names.size() - most_changes);
    readable.add("name", flips.at<std::string>("name", row));
    readable.add("set to", flips.at<double>("value", row));
    readable.add("best objective", std::move(text));
    readable.add("changes", std::move(changes));
  }
  return readable;
}

}  // namespace

std::string summarise(const io::Result& result) {
  io::Result readable;
  for (const auto& [key, value] : result.fields()) {
    const auto* table = std::get_if<io::Table>(&value);
    if (table == nullptr) {
      readable.set(key, value);
    } else if (table->rows() > 0 && key != "duals") {
      readable.set(key, key == "flips" ? readable_flips(*table) : readable_ranges(*table));
    }
  }
  return io::to_summary(readable, 50);
}

io::Table all_ranges(const io::Result& result) {
  io::Table all;
  for (const auto& [key, kind] :
       {std::pair("costs", "cost"), std::pair("rows", "rhs"), std::pair("entries", "coefficient")}) {
    const auto* table = result.find<io::Table>(key);
    const std::string name = kind;
    for (std::size_t row = 0; table != nullptr && row < table->rows(); ++row) {
      all.add("kind", name);
      all.add("row", name == "cost" ? "" : table->at<std::string>(name == "rhs" ? "name" : "row", row));
      all.add("column", name == "rhs" ? "" : table->at<std::string>(name == "cost" ? "name" : "column", row));
      all.add("current", table->at<double>(name, row));
      for (const char* end : {"low", "high"}) all.add(end, table->at<double>(end, row));
      for (const char* flag : {"low_closed", "high_closed", "low_exact", "high_exact"})
        all.add<bool>(flag, table->at<bool>(flag, row));
      for (const char* rival : {"low_rival", "high_rival"})
        all.add(rival, table->at<io::Table::List>(rival, row));
    }
  }
  return all;
}

}  // namespace coppice::sensitivity
