#include <cmath>

#include "io/text/words.hpp"
#include "jobs/optimum/labels.hpp"
#include "jobs/optimum/settings.hpp"
#include "jobs/schedule/complexity/reductions.hpp"
#include "jobs/schedule/complexity/witness_checker.hpp"
#include "jobs/schedule/schedule.hpp"

namespace coppice::schedule {
namespace {

const std::vector<std::string> answers{"yes", "no"};

const Recipe& recipe_for(const Problem& problem, const JobRequest& request) {
  const std::optional<std::string> from = request.options.text("from");
  std::string sources;
  std::string problems;
  for (const Recipe& recipe : recipes()) {
    if (problems.find(recipe.problem) == std::string::npos) problems.append("\n  ").append(recipe.problem);
    if (recipe.problem != to_string(problem)) continue;
    if (from.value_or(recipe.from) == recipe.from) return recipe;
    sources.append(sources.empty() ? "" : ", ").append(recipe.from);
  }
  throw io::InputError(sources.empty()
                           ? "there is no generator for " + to_string(problem) + ", but for:" + problems
                           : "for " + to_string(problem) + ", --from is one of " + sources);
}

io::Table job_table(const Problem& problem, const Construction& built) {
  using enum Criterion;
  const Criterion criterion = problem.criterion;
  const std::size_t steps = std::ranges::max(built.jobs, {}, [](const Construction::Job& job) {
                              return job.times.size();
                            }).times.size();
  io::Table table{{{"job", std::vector<double>()}}};
  for (const Construction::Job& job : built.jobs) {
    const auto add = [&](bool is_wanted, const std::string& column, auto value) {
      if (is_wanted) table.add(column, static_cast<double>(value));
    };
    add(true, "job", &job - built.jobs.data() + 1);
    for (std::size_t step = 0; step < steps; ++step) {
      const bool is_there = step < job.times.size();
      add(problem.shop == Shop::job, "machine " + std::to_string(step + 1),
          step < job.route.size() ? job.route[step] + 1.0 : NAN);
      add(true, steps == 1 ? "time" : "time " + std::to_string(step + 1),
          is_there ? static_cast<double>(job.times[step]) : NAN);
    }
    add(problem.has_releases, "release", job.release);
    add(problem.has_deadlines, "deadline", job.due);
    add(criterion == lateness || criterion >= tardiness, "due", job.due);
    add(criterion == weighted_completion || criterion == weighted_tardiness ||
            criterion == weighted_late_jobs,
        "weight", job.weight);
    add(problem.precedence != Precedence::none, "after", job.after < 0 ? NAN : job.after + 1.0);
  }
  return table;
}

/// Each job in turn starts its operations as early as it can.
io::Table schedule_table(const Problem& problem, const Construction& built, int chosen) {
  io::Table table;
  std::vector<std::int64_t> free_from(std::max<std::size_t>(built.jobs.front().times.size(), 3));
  std::vector<std::int64_t> ends(built.jobs.size());
  for (int at = 0; at < count_of(built.order); ++at) {
    const int number = built.order[at];
    const Construction::Job& job = built.jobs[number];
    std::int64_t now = std::max(job.release, job.after < 0 ? 0 : ends[job.after]);
    std::int64_t passed = 0;
    for (std::size_t step = 0; problem.is_no_wait && step < job.times.size(); passed += job.times[step++])
      now = std::max(now, free_from[step] - passed);
    for (int step = 0; step < count_of(job.times); ++step) {
      const int machine = problem.shop == Shop::identical ? (at < chosen ? 0 : 1)
                                                          : (job.route.empty() ? step : job.route[step]);
      const std::int64_t start = std::max(now, free_from[machine]);
      ends[number] = free_from[machine] = now = start + job.times[step];
      table.add("job", number + 1.0);
      table.add("machine", machine + 1.0);
      table.add("start", static_cast<double>(start));
      table.add("end", static_cast<double>(now));
    }
  }
  return table;
}

void describe_source(const Source& source, io::Result& result) {
  io::Table numbers;
  io::Table arcs;
  for (const std::int64_t number : source.numbers) numbers.add("number", static_cast<double>(number));
  for (int from = 0; from < count_of(source.arcs); ++from) {
    for (int to = 0; to < count_of(source.arcs); ++to) {
      if (!source.arcs[from][to]) continue;
      arcs.add("from", from + 1.0);
      arcs.add("to", to + 1.0);
    }
  }
  if (!source.numbers.empty()) result.set("target", static_cast<double>(source.target));
  if (!source.numbers.empty()) result.set("numbers", numbers);
  if (!arcs.columns.empty()) result.set("arcs", arcs);
  if (!source.sides.empty()) result.set("sides", io::Table{{{"side", source.sides}}});
}

class Generate final : public DirectJob {
 public:
  explicit Generate(const JobRequest& request) : problem_(read_problem(request)) {
    const Recipe& recipe = recipe_for(problem_, request);
    const std::uint64_t size =
        request.options.count("size").value_or(recipe.kind == SourceKind::triples ? 4 : 10);
    const std::uint64_t largest = request.options.count("largest").value_or(100);
    if (size < 3 || size > (recipe.kind == SourceKind::path ? 40U : 1000U))
      throw io::InputError("--size goes from 3 to 1,000, and for a graph to 40");
    if (largest < 2 || largest > 50'000'000 / size / (recipe.from == std::string("lawler") ? 100 * size : 1))
      throw io::InputError(
          "--largest must be at least 2, and so small that the threshold has at most 15 digits");
    const bool is_yes = choice_of(request.options, "answer", answers) == 0;
    Random random(request.options.count("seed").value_or(0));
    const Source source =
        random_source(recipe.kind, static_cast<int>(size), static_cast<int>(largest), is_yes, random);
    const Construction built = recipe.build(source);
    if (built.threshold > 1e15)
      throw io::InputError("the threshold would have more than 15 digits; lower --size or --largest");
    result_.set("status", "exact");
    result_.set("problem", recipe.problem);
    result_.set("from", recipe.from);
    result_.set("reduction", recipe.reference);
    result_.set("threshold", built.threshold);
    result_.set("answer", answers[is_yes ? 0 : 1]);
    describe_source(source, result_);
    result_.set("jobs", job_table(problem_, built));
    result_.set("schedule", is_yes ? schedule_table(problem_, built, source.chosen) : io::Value());
  }

  [[nodiscard]] io::Result report(std::span<const SearchState> /*open*/) const override { return result_; }
  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return fault_in_generated(problem_, result);
  }

 private:
  Problem problem_;
  io::Result result_;
};

std::vector<io::Figure> draw(const JobRequest& /*request*/, const io::Result& result) {
  const io::Table schedule = table_or_none(result, "schedule");
  io::Gantt gantt{"A schedule within the threshold", {}, {}, "Each row is a machine."};
  for (std::size_t row = 0; row < schedule.rows(); ++row) {
    const auto job = static_cast<int>(schedule.at<double>("job", row));
    const auto machine = static_cast<int>(schedule.at<double>("machine", row));
    while (count_of(gantt.rows) < machine) gantt.rows.push_back(std::to_string(gantt.rows.size() + 1));
    gantt.bars.push_back({machine - 1, schedule.at<double>("start", row), schedule.at<double>("end", row),
                          job, std::to_string(job)});
  }
  return gantt.bars.empty() ? std::vector<io::Figure>() : std::vector<io::Figure>{gantt};
}

}  // namespace

JobKind generate_job() {
  using enum OptionType;
  using enum OptionRole;
  return {
      .name = "schedule generate",
      .summary = "Make a hard instance with a known threshold; --csv prints its jobs",
      .input = "PROBLEM",
      .input_help = "In three fields, as in '1||sum wT'; or a file with one on each line",
      .options = {{"answer", text, defines_run,
                   "Whether a schedule is within the threshold: yes (default) or no", "yes"},
                  {"size", positive_count, defines_run,
                   "The items or nodes of the source (default 10), or its triples (4)"},
                  {"largest", positive_count, defines_run,
                   "About the largest number of the source (default 100)", "100"},
                  {"from", text, defines_run,
                   "For weighted tardiness: 3-partition (default), lawler or knapsack"}},
      .add_searches = [](Catalog& /*catalog*/) {},
      .check_options = [](const Options& options) { choice_of(options, "answer", answers); },
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Generate>(request);
      },
      .main_table = [](const io::Result& result) { return table_or_none(result, "jobs"); },
      .draw = draw,
      .takes_text = true,
  };
}

}  // namespace coppice::schedule
