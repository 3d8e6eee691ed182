#include "jobs/schedule/complexity/witness_checker.hpp"

#include <cmath>
#include <map>

#include "io/text/words.hpp"

namespace coppice::schedule {
namespace {

template <class Value>
const Value& needed(const io::Result& result, const std::string& key) {
  const auto* value = result.find<Value>(key);
  if (value == nullptr) throw std::runtime_error("the result lacks " + key);
  return *value;
}

double cell_or(const io::Table& table, const std::string& column, std::size_t row, double otherwise) {
  const bool is_there = std::ranges::count(table.columns, column, &io::Table::Column::name) > 0;
  return is_there && !std::isnan(table.at<double>(column, row)) ? table.at<double>(column, row) : otherwise;
}

std::optional<std::string> fault_in_obstacle(const io::Result& result) {
  if (const auto* nodes = result.find<io::Table>("sides")) {
    const auto side = [&](double node) {
      return nodes->at<bool>("side", static_cast<std::size_t>(node) - 1);
    };
    const auto* arcs = result.find<io::Table>("arcs");
    for (std::size_t arc = 0; arcs != nullptr && arc < arcs->rows(); ++arc) {
      if (side(arcs->at<double>("from", arc)) == side(arcs->at<double>("to", arc)))
        return "an arc stays on one side";
    }
    int excess = 0;
    for (std::size_t node = 0; node < nodes->rows(); ++node) excess += nodes->at<bool>("side", node) ? 1 : -1;
    return std::abs(excess) >= 2 ? std::nullopt : std::optional("the sides are even enough for a path");
  }
  const auto& numbers = needed<io::Table>(result, "numbers");
  const double target = needed<double>(result, "target");
  std::map<double, std::size_t> remainders;
  for (std::size_t item = 0; item < numbers.rows(); ++item)
    ++remainders[std::fmod(numbers.at<double>("number", item), 4)];
  const auto& from = needed<std::string>(result, "from");
  const bool is_ruled_out =
      from == "knapsack" || from == "partition"
          ? remainders[1] + remainders[3] == 0 && std::fmod(target, 2) == 1
          : remainders[1] > 0 && remainders[2] + remainders[3] == 0 && std::fmod(target, 4) == 0;
  return is_ruled_out ? std::nullopt
                      : std::optional("the remainders of the numbers do not rule a solution out");
}

struct Times {
  double start = infinity;
  double end = 0;
  int operations = 0;
};

/// Throws if an operation does not fit its job or its machine.
std::vector<Times> run_operations(const Problem& problem, const io::Table& jobs, const io::Table& schedule) {
  std::vector<Times> times(jobs.rows());
  std::map<double, double> free_from;
  for (std::size_t row = 0; row < schedule.rows(); ++row) {
    const auto job = static_cast<std::size_t>(schedule.at<double>("job", row)) - 1;
    Times& own = times.at(job);
    const std::string step = std::to_string(++own.operations);
    const double machine = schedule.at<double>("machine", row);
    const double start = schedule.at<double>("start", row);
    const double end = schedule.at<double>("end", row);
    const bool is_in_place = problem.shop == Shop::identical
                                 ? machine >= 1 && machine <= problem.machines
                                 : machine == cell_or(jobs, "machine " + step, job, own.operations);
    const bool waits = problem.is_no_wait && own.operations > 1 && start != own.end;
    if (!is_in_place || waits || start < std::max(own.end, free_from[machine]) ||
        end - start != cell_or(jobs, "time " + step, job, cell_or(jobs, "time", job, -1)))
      throw std::runtime_error("operation " + step + " of job " + std::to_string(job + 1) + " does not fit");
    own.start = std::min(own.start, start);
    own.end = free_from[machine] = end;
  }
  return times;
}

}  // namespace

std::optional<std::string> fault_in_generated(const Problem& problem, const io::Result& result) {
  if (needed<std::string>(result, "answer") == "no") return fault_in_obstacle(result);
  const auto& jobs = needed<io::Table>(result, "jobs");
  const std::vector<Times> times = run_operations(problem, jobs, needed<io::Table>(result, "schedule"));
  using enum Criterion;
  const Criterion criterion = problem.criterion;
  double value = criterion == lateness ? -infinity : 0;
  for (std::size_t job = 0; job < jobs.rows(); ++job) {
    const auto [start, end, operations] = times[job];
    const double after = cell_or(jobs, "after", job, 0);
    const double ready = std::max(cell_or(jobs, "release", job, 0),
                                  after > 0 ? times.at(static_cast<std::size_t>(after) - 1).end : 0);
    if (operations == 0 || cell_or(jobs, "time " + std::to_string(operations + 1), job, -1) >= 0 ||
        start < ready || end > cell_or(jobs, "deadline", job, infinity))
      return "job " + std::to_string(job + 1) + " is not done within its window";
    const double late = end - cell_or(jobs, "due", job, 0);
    const double amount = criterion == weighted_late_jobs ? (late > 0 ? 1 : 0) : std::max(late, 0.0);
    value = criterion == makespan || criterion == lateness ? std::max(value, late)
                                                           : value + cell_or(jobs, "weight", job, 1) * amount;
  }
  if (value <= needed<double>(result, "threshold")) return {};
  return "the schedule has the value " + io::format_number(value) + ", which is over the threshold";
}

}  // namespace coppice::schedule
