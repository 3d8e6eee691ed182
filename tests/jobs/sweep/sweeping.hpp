#pragma once

// Runs sweeps on simulated ranks, and holds their steps against an optimum that is found in another way.

#include <functional>

#include "tests/jobs/mip/brute_force.hpp"
#include "tests/jobs/simulated_job.hpp"

namespace coppice::test {

struct SweepCase {
  LinearModel model;
  std::vector<double> changes;  ///< per row or per column
  bool moves_costs = false;

  [[nodiscard]] std::string listing() const {
    std::string text = "name,change\n";
    for (int at = 0; at < count_of(changes); ++at)
      text += (moves_costs ? "x" : "r") + std::to_string(at) + "," + io::format_number(changes[at]) + "\n";
    return text;
  }

  [[nodiscard]] SimulatedJob job() const {
    SimulatedJob job{*find_job_kind("sweep"), file_of(lp_text(model))};
    job.attachments[moves_costs ? "cost" : "rhs"] = file_of(listing());
    return job;
  }

  [[nodiscard]] LinearModel at(double theta) const {
    LinearModel moved = model;
    for (auto* numbers :
         moves_costs ? std::vector{&moved.cost} : std::vector{&moved.row_lower, &moved.row_upper}) {
      for (int place = 0; place < count_of(changes); ++place) (*numbers)[place] += theta * changes[place];
    }
    return moved;
  }
};

inline SweepCase random_sweep(std::uint64_t seed, const Recipe& recipe, bool moves_costs) {
  SweepCase sweep{random_model(seed, recipe), {}, moves_costs};
  Random random(~seed);
  const int count = moves_costs ? sweep.model.column_count() : sweep.model.row_count();
  for (int at = 0; at < count; ++at)
    sweep.changes.push_back(
        std::array{0.0, 1.0, -2.0, 0.3, 6.0, -6.0, 12.5, -12.0, 70.0, -45.0}[random.below(10)]);
  return sweep;
}

/// The row of a table of intervals that holds theta.
inline std::optional<std::size_t> row_at(const io::Table& table, double theta) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double from = table.at<double>("from", row);
    const double to = table.at<double>("to", row);
    if ((from < theta || (from == theta && table.at<bool>("from_closed", row))) &&
        (theta < to || (theta == to && table.at<bool>("to_closed", row)))) {
      return row;
    }
  }
  return {};
}

/// What `steps` or `bounds` says at theta, as a minimisation.
inline double cost_at(const io::Table& table, const char* key, double theta, double sign) {
  const std::size_t row = row_at(table, theta).value_or(table.rows());
  const double value =
      table.at<double>(key, row) + table.at<double>("slope", row) * (theta - table.at<double>("from", row));
  if (!std::isnan(value)) return sign * value;
  if (key == std::string("bound")) return table.at<bool>("infeasible", row) ? infinity : -infinity;
  return table.at<io::Table::List>("solution", row) ? -infinity : infinity;
}

/// Random values, and both sides of each breakpoint. Exact breakpoints are tested themselves too.
inline std::vector<double> test_points(const io::Table& steps, std::uint64_t seed) {
  Random random(seed);
  std::vector<double> points{0, 1, random.unit(), random.unit(), random.unit(), random.unit()};
  for (std::size_t row = 1; row < steps.rows(); ++row) {
    const double from = steps.at<double>("from", row);
    const bool is_exact = !steps.at<std::string>("from_exact", row).empty();
    const double step = is_exact ? 1e-7 : 2e-5;
    points.insert(points.end(), {std::max(from - step, 0.0), std::min(from + step, 1.0)});
    if (is_exact) points.push_back(from);
  }
  return points;
}

using Oracle = std::function<double(const LinearModel&)>;

inline void expect_steps(const SweepCase& sweep, const io::Result& result, const Oracle& least,
                         double tolerance = 1e-5) {
  ASSERT_NE(result.status(), "stopped");
  const io::Table& steps = *result.find<io::Table>("steps");
  for (const double theta : test_points(steps, steps.rows())) {
    const double wanted = least(sweep.at(theta));
    const double got = cost_at(steps, "objective", theta, sweep.model.sign());
    ASSERT_TRUE(got == wanted || std::abs(got - wanted) <= tolerance)
        << got << ", not " << io::format_number(wanted) << ", at " << io::format_number(theta);
  }
}

/// By a separate `solve`, as a minimisation.
inline double solved_cost(const LinearModel& model) {
  const io::Result result = SimulatedJob{*find_job_kind("solve"), file_of(lp_text(model))}.finish();
  if (result.status() == "unbounded") return -infinity;
  return result.status() == "infeasible" ? infinity : model.sign() * number(result, "objective");
}

}  // namespace coppice::test
