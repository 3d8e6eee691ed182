#include "jobs/mip/answer.hpp"

#include <cmath>

#include "io/text/words.hpp"
#include "jobs/mip/checker.hpp"
#include "jobs/mip/model_io.hpp"

namespace coppice::mip {

Gauge gauge_of(const LinearModel& model, const Solver::Standing& standing) {
  const auto in_own_sense = [&](double cost) {
    return std::isinf(cost) ? std::nullopt : std::optional(model.sign() * cost);
  };
  return {in_own_sense(standing.knowledge.cost), in_own_sense(standing.bound)};
}

io::Table plugin_table(const Switches& switches, Statistics statistics) {
  io::Table table;
  for (int number = 0; const PluginFacts& facts : all_plugins()) {
    const auto plugin = static_cast<Plugin>(number++);
    if (!switches[plugin]) continue;
    const auto [calls, found, nanoseconds] = statistics[plugin];
    table.add("name", std::string(facts.name));
    table.add("kind", std::string(facts.kind));
    table.add("calls", static_cast<double>(calls));
    table.add("found", static_cast<double>(found));
    table.add("seconds", std::round(static_cast<double>(nanoseconds) / 1e5) / 1e4);
  }
  return table;
}

io::Result report_solve(const LinearModel& model, const Solver::Standing& standing, bool has_ended) {
  const double cost = standing.knowledge.cost;
  const bool is_unsolved = has_ended && standing.is_unsolved;
  const Gauge values = gauge_of(model, standing);
  io::Result result;
  if (cost == -infinity) {
    result.set("status", "unbounded");
  } else if (!has_ended || is_unsolved) {
    result.set("status", "stopped");
  } else {
    result.set("status", cost == infinity ? "infeasible" : "optimal");
  }
  result.set_number("objective", values.objective);
  result.set_number("bound", values.bound);
  result.set_number("gap", relative_gap(values));
  if (is_unsolved) result.set("note", unsolved_note);
  result.set("solution",
             cost < infinity ? io::Value(nonzeros(model, standing.knowledge.solution)) : io::Value());
  return result;
}

std::optional<std::string> check_solve(const LinearModel& model, double allowed_gap,
                                       const io::Result& result) {
  const auto* solution = result.find<io::NamedValues>("solution");
  const auto* objective = result.find<double>("objective");
  const auto* bound = result.find<double>("bound");
  const std::string status = result.status();
  if (solution == nullptr) {
    if (objective == nullptr && (status == "infeasible" || status == "stopped")) return {};
    return "the result is " + status + ", but has no solution";
  }
  if (status == "infeasible") return "the result is infeasible, but has a solution";
  const std::vector<double> point = NameIndex(model.column_names).point_of(*solution);
  if (std::optional<std::string> violation = find_violation(model, point)) return violation;
  if (status == "unbounded") return {};

  const double value = model.cost_of(point);
  const double slack = 1e-9 * std::abs(value);
  if (objective == nullptr || std::abs(*objective - value) > slack) {
    return "the solution's objective is " + io::format_number(value) + ", which the result does not say";
  }
  const double gap = bound == nullptr ? infinity : model.sign() * (value - *bound);
  if (gap < -slack) return "the solution is better than the bound";
  if (status == "optimal" && gap > allowed_gap * std::abs(value) + slack)
    return "the result is optimal, but has a gap";
  return {};
}

}  // namespace coppice::mip
