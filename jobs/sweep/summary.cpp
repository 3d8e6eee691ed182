#include "jobs/sweep/summary.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/text/words.hpp"

namespace coppice::sweep {
namespace {

constexpr std::size_t most_steps = 200;
constexpr std::size_t most_names = 6;

std::string interval_text(const io::Table& table, std::size_t row) {
  const double from = table.at<double>("from", row);
  const double to = table.at<double>("to", row);
  if (from == to) return fmt::format("{:.6g}", from);
  return fmt::format("{}{:.6g}, {:.6g}{}", table.at<bool>("from_closed", row) ? '[' : '(', from, to,
                     table.at<bool>("to_closed", row) ? ']' : ')');
}

std::string names_text(const io::Table::List& list) {
  std::string text;
  for (std::size_t at = 0; list && at < list->names.size(); ++at) {
    if (at == most_names) return text + fmt::format(" and {} more", list->names.size() - at);
    text += (at > 0 ? ", " : "") + (list->values[at] == 1 ? "" : io::format_number(list->values[at]) + " ") +
            list->names[at];
  }
  return text;
}

std::string objective_text(const io::Table& steps, std::size_t row) {
  const double value = steps.at<double>("objective", row);
  const std::string& status = steps.at<std::string>("status", row);
  if (std::isnan(value)) return status == "stopped" ? "none yet" : status;
  const double rise =
      steps.at<double>("slope", row) * (steps.at<double>("to", row) - steps.at<double>("from", row));
  return rise == 0 ? fmt::format("{:.12g}", value) : fmt::format("{:.10g} to {:.10g}", value, value + rise);
}

io::Table readable_steps(const io::Table& steps, bool is_stopped) {
  io::Table table;
  for (std::size_t row = 0; row < steps.rows(); ++row) {
    table.add("theta", interval_text(steps, row));
    if (const std::string& exact = steps.at<std::string>("from_exact", row); !exact.empty())
      table.add("from", exact);
    table.add("objective", objective_text(steps, row));
    if (is_stopped)
      table.add<std::string>("proved", steps.at<std::string>("status", row) == "stopped" ? "no" : "yes");
    table.add("enters", names_text(steps.at<io::Table::List>("enters", row)));
    table.add("leaves", names_text(steps.at<io::Table::List>("leaves", row)));
  }
  return table;
}

}  // namespace

std::string summarise(const io::Result& result) {
  io::Result readable;
  for (const auto& [key, value] : result.fields()) {
    const auto* table = std::get_if<io::Table>(&value);
    if (table == nullptr) {
      readable.set(key == "objective" || key == "bound" ? key + " at 0" : key, value);
    } else if (key == "steps") {
      for (std::size_t row = 0;
           row < table->rows() && readable.find<io::NamedValues>("first solution") == nullptr; ++row) {
        if (const io::Table::List& solution = table->at<io::Table::List>("solution", row))
          readable.set("first solution", *solution);
      }
      readable.set(key, readable_steps(*table, result.status() == "stopped"));
    } else if (key == "proved" && table->rows() > 0) {
      io::Table intervals;
      for (std::size_t row = 0; row < table->rows(); ++row)
        intervals.add("theta", interval_text(*table, row));
      readable.set(key, std::move(intervals));
    }
  }
  return io::to_summary(readable, most_steps);
}

std::vector<io::Figure> draw(const io::Result& result) {
  io::Chart chart{"Optimum over the range", "theta (share of the whole change)", "objective", {}};
  const auto add_series = [&](const char* name, const io::Table& table, const char* column,
                              const auto& note) {
    io::Series& series = chart.series.emplace_back(io::Series{name, io::Series::Shape::segments});
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const double from = table.at<double>("from", row);
      const double to = table.at<double>("to", row);
      const double value = table.at<double>(column, row);
      series.x.insert(series.x.end(), {from, to});
      series.y.insert(series.y.end(), {value, value + table.at<double>("slope", row) * (to - from)});
      series.is_closed.insert(series.is_closed.end(),
                              {table.at<bool>("from_closed", row), table.at<bool>("to_closed", row)});
      series.notes.push_back("theta in " + interval_text(table, row) + note(row));
    }
  };
  const auto* steps = result.find<io::Table>("steps");
  const auto* bounds = result.find<io::Table>("bounds");
  if (steps == nullptr) return {};
  add_series(bounds == nullptr ? "optimum" : "best so far", *steps, "objective", [&](std::size_t row) {
    std::string note =
        std::isnan(steps->at<double>("objective", row)) ? "\n" + objective_text(*steps, row) : "";
    for (const char* change : {"enters", "leaves"}) {
      const std::string names = names_text(steps->at<io::Table::List>(change, row));
      if (!names.empty()) note += fmt::format("\n{}: {}", change, names);
    }
    return note;
  });
  if (bounds != nullptr) add_series("bound", *bounds, "bound", [](std::size_t) { return ""; });
  return {chart};
}

}  // namespace coppice::sweep
