#include <cmath>

#include "io/text/words.hpp"
#include "jobs/optimum/settings.hpp"
#include "jobs/optimum/staged_job.hpp"
#include "jobs/schedule/schedule.hpp"
#include "jobs/schedule/tardiness/checker.hpp"
#include "jobs/schedule/tardiness/decomposition.hpp"
#include "jobs/schedule/tardiness/opening.hpp"
#include "jobs/schedule/tardiness/sequencing.hpp"

namespace coppice::schedule {
namespace {

const std::vector<std::string> methods{"auto", "decomposition", "lagrangian"};

class Tardiness final : public StagedJob {
 public:
  explicit Tardiness(const JobRequest& request)
      : jobs_(read_jobs(request)),
        reduction_(jobs_, request.input.name),
        seed_(request.options.count("seed").value_or(0)) {
    const std::string& wanted = methods[choice_of(request.options, "method", methods)];
    decomposes_ = wanted != "lagrangian" && reduction_.machine().has_agreeable_weights();
    if (wanted == "decomposition" && !decomposes_)
      throw io::InputError(request.input.name,
                           "--method decomposition needs agreeable weights, but here a shorter job weighs "
                           "less than a longer one");
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(jobs_, result);
  }

 private:
  Stage first_stage() override {
    return {decomposes_ ? "decomposition" : "lagrangian", false,
            start_tree(Opening{reduction_.machine(), seed_, !decomposes_}, {})};
  }

  std::optional<Stage> next_stage(const SearchState& finished) override {
    if (decomposes_)
      return Stage{method(), true,
                   start_tree(Decomposition{reduction_.machine()}, {}, best().floor, {best()})};
    return Stage{method(), true,
                 start_tree(Sequencing{reduction_.machine(), decode<Heads>(finished.findings.result)},
                            {best().floor, {}}, best().floor, best())};
  }

  [[nodiscard]] const Resolution& resolution() const override { return reduction_.machine().resolution; }
  [[nodiscard]] double units() const override { return reduction_.units(); }

  void describe(const Best& best, io::Result& result) const override {
    if (best.cost == infinity) {
      result.set("order", {});
      return result.set("schedule", {});
    }
    const std::vector<int> order = reduction_.whole_order(best.choice);
    io::Table schedule{{jobs_.names.column("job", order)}};
    const double units = reduction_.time_units();
    double end = 0;
    std::int64_t late_jobs = 0;
    for (const int job : order) {
      schedule.add("start", end / units);
      end += std::round(jobs_.times[job] * units);
      const double late = std::max(end - std::round(jobs_.dues[job] * units), 0.0);
      schedule.add("end", end / units);
      schedule.add("due", jobs_.dues[job]);
      schedule.add("tardiness", late / units);
      late_jobs += late > 0 ? 1 : 0;
    }
    result.set("late_jobs", late_jobs);
    result.set("order", io::Table{{schedule.columns.front()}});
    result.set("schedule", schedule);
  }

  JobList jobs_;
  Reduction reduction_;
  std::uint64_t seed_;
  bool decomposes_ = false;
};

std::vector<io::Figure> draw(const JobRequest& request, const io::Result& result) {
  const Labels names = read_jobs(request).names;
  const std::vector<int> order = names.items(result, "schedule", "job");
  if (order.empty()) return {};
  const io::Table& schedule = *result.find<io::Table>("schedule");
  io::Gantt gantt{result.status() == "optimal" ? "Optimal schedule" : "Best schedule so far",
                  {"on time", "late"},
                  {},
                  "Both rows are the one machine."};
  for (std::size_t at = 0; at < order.size(); ++at) {
    const int row = schedule.at<double>("tardiness", at) > 0 ? 1 : 0;
    gantt.bars.push_back({row, schedule.at<double>("start", at), schedule.at<double>("end", at), row,
                          names.names()[order[at]],
                          "due at " + io::format_number(schedule.at<double>("due", at))});
  }
  return {gantt};
}

}  // namespace

JobKind tardiness_job() {
  return {
      .name = "schedule tardiness",
      .summary = "Order jobs on one machine for the least weighted tardiness",
      .input = "FILE",
      .input_help = "CSV with time, due and weight; a list of jobs; or an OR-Library file",
      .options = {{"jobs", OptionType::positive_count, OptionRole::defines_run,
                   "How many jobs each problem of an OR-Library file has"},
                  {"method", OptionType::text, OptionRole::defines_run,
                   "auto (default), decomposition or lagrangian", "auto"}},
      .add_searches =
          [](Catalog& catalog) {
            add_tree<Opening>(catalog);
            add_tree<Decomposition>(catalog);
            add_tree<Sequencing>(catalog);
          },
      .check_options = [](const Options& options) { choice_of(options, "method", methods); },
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Tardiness>(request);
      },
      .main_table = [](const io::Result& result) { return table_or_none(result, "schedule"); },
      .draw = draw,
  };
}

}  // namespace coppice::schedule
