#include "cli/cbc/texts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"

namespace coppice::cbc {
namespace {

/// What cbc prints for an objective that it does not have.
std::string number_or_none(std::optional<double> value) {
  return value ? io::format_number(*value) : "1e+50";
}

std::string status_line(const Answer& answer) {
  if (answer.status == "optimal")
    return answer.objective == answer.bound ? "Optimal" : "Optimal (within gap tolerance)";
  if (answer.status == "infeasible") return "Infeasible";
  if (answer.status == "unbounded") return "Unbounded";
  std::string reason = "difficulties";
  if (answer.ending == Ending::time_limit) reason = "time";
  if (answer.ending == Ending::node_limit || answer.ending == Ending::memory_limit) reason = "iterations";
  if (answer.ending == Ending::signal) reason = "ctrl-c";
  return "Stopped on " + reason + (answer.point.empty() ? " (no integer solution - continuous used)" : "");
}

std::string result_line(const Answer& answer) {
  if (answer.status == "optimal") return "Optimal solution found";
  if (answer.status == "infeasible") return "Problem proven infeasible";
  if (answer.status == "unbounded") return "Linear relaxation unbounded";
  switch (answer.ending) {
    case Ending::time_limit: return "Stopped on time limit";
    case Ending::node_limit: return "Stopped on node limit";
    case Ending::memory_limit: return "Stopped on memory limit";
    case Ending::signal: return "User ctrl-c";
    default: return "Stopped on difficulties";
  }
}

}  // namespace

std::string banner() {
  return "Coppice, with the command line of cbc\nVersion: 2.10.8 of that command line; "
         "coppice " COPPICE_VERSION "\n";
}

std::string log_of(const LinearModel& model) {
  int binaries = 0;
  for (int column = 0; column < model.column_count(); ++column)
    binaries += model.is_integer(column) && model.lower[column] == 0 && model.upper[column] == 1 ? 1 : 0;
  return fmt::format(
      "{}Problem has {} rows, {} columns ({} with objective) and {} elements\n"
      "Original problem has {} integers ({} of which binary)\n",
      model.maximize ? "CoinLpIO::readLp(): Maximization problem reformulated as minimization\n" : "",
      model.row_count(), model.column_count(), model.column_count() - std::ranges::count(model.cost, 0.0),
      model.rows.nonzeros(), std::ranges::count(model.integer, 1), binaries);
}

std::string log_of(const Answer& answer) {
  std::string log;
  if (answer.bound) {
    log += fmt::format(
        "Cbc0010I After {} nodes, {} on tree, {} best solution, best possible {} ({:.2f} seconds)\n",
        answer.nodes, answer.open, number_or_none(answer.objective), number_or_none(answer.bound),
        answer.seconds);
  }
  log += "\nResult - " + result_line(answer) + "\n\n";
  if (answer.objective)
    log += "Objective value:                " + io::format_number(*answer.objective) + "\n";
  if (answer.bound && answer.bound != answer.objective) {
    log += "Lower bound:                    " + io::format_number(*answer.bound) + "\n";
    if (const std::optional<double> gap = relative_gap({answer.objective, answer.bound}))
      log += "Gap:                            " + io::format_number(*gap) + "\n";
  }
  return log + fmt::format("Enumerated nodes:               {}\nTime (Wallclock Seconds):       {:.2f}\n",
                           answer.nodes, answer.seconds);
}

std::string solution_file(const LinearModel& model, const Answer& answer) {
  const bool is_stopped = answer.status == "stopped";
  std::string text =
      status_line(answer) + " - objective value " +
      (is_stopped ? number_or_none(answer.objective) : io::format_number(answer.objective.value_or(0))) +
      "\n";
  const auto add = [&](int index, const std::string& name, double value, const std::vector<double>& prices) {
    text += fmt::format("{:7} {:22} {:>15} {:>23}\n", index, name, io::format_number(value),
                        io::format_number(prices.empty() ? 0 : prices[index]));
  };
  std::vector<double> point = answer.point;
  point.resize(model.cost.size());
  for (int row = 0; row < model.row_count(); ++row)
    add(row, model.row_names[row], dot(model.rows[row], point), answer.prices.rows);
  for (int column = 0; column < model.column_count(); ++column)
    add(column, model.column_names[column], point[column], answer.prices.columns);
  return text;
}

io::InputFile read_start(const std::string& path, const LinearModel& model) {
  const io::Text text = io::decode_text(io::read_file(path));
  const mip::NameIndex columns(model.column_names);
  std::map<std::string_view, std::string_view> values;
  for (io::Lines lines(text); lines.next();) {
    const auto words = std::span(lines.words()).subspan(lines.words().front() == "**" ? 1 : 0);
    if (words.size() < 3 || !io::parse_number(words[0]) || !columns.find(words[1])) continue;
    if (!io::parse_number(words[2])) lines.fail(io::quote(words[2]) + " is not a number");
    values[words[1]] = words[2];
  }
  std::string start;
  for (const auto& [name, value] : values) start.append(name).append(" ").append(value).append("\n");
  return {path, {start.begin(), start.end()}};
}

}  // namespace coppice::cbc
