// The no-wait flow shop as a tour: the last city stands for the start and the end, and an arc is the least
// delay between the starts of two jobs.

#include <numeric>

#include "jobs/schedule/no_wait/flow_shop.hpp"
#include "jobs/schedule/schedule.hpp"
#include "jobs/tsp/tour_job.hpp"

namespace coppice::schedule {
namespace {

tsp::Instance tour_instance(const FlowShop& shop) {
  Resolution grid;
  std::vector<std::vector<double>> passed;  // the time until each job reaches each machine, and its end
  for (const std::vector<double>& times : shop.times) {
    grid.add(times);
    std::vector<double>& sums = passed.emplace_back(times.size() + 1);
    std::partial_sum(times.begin(), times.end(), sums.begin() + 1);
  }
  tsp::Instance instance;
  instance.size = count_of(passed) + 1;
  for (const std::vector<double>& earlier : passed) {
    for (const std::vector<double>& later : passed) {
      double delay = 0;
      for (std::size_t machine = 0; machine + 1 < later.size(); ++machine)
        delay = std::max(delay, earlier[machine + 1] - later[machine]);
      instance.matrix.push_back(grid.tidy(delay));
    }
    instance.matrix.push_back(grid.tidy(earlier.back()));
  }
  instance.matrix.resize(instance.matrix.size() + instance.size);
  instance.finish();
  return instance;
}

class NoWait final : public tsp::TourJob {
 public:
  NoWait(FlowShop shop, const JobRequest& request)
      : TourJob(tour_instance(shop), request), shop_(std::move(shop)) {}

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(shop_, result);
  }

 private:
  void describe(const Best& best, io::Result& result) const override {
    result.set("jobs", std::int64_t{shop_.jobs.size()});
    result.set("machines", std::int64_t{count_of(shop_.machines)});
    if (best.choice.empty()) {
      result.set("order", {});
      return result.set("schedule", {});
    }
    const int outside = instance().size - 1;
    std::vector<int> order = best.choice;
    std::ranges::rotate(order, std::ranges::find(order, outside) + 1);
    order.pop_back();
    io::Table schedule{{shop_.jobs.column("job", order)}};
    double start = 0;
    int before = outside;
    for (const int job : order) {
      start = instance().resolution.tidy(start + instance().length(std::exchange(before, job), job));
      schedule.add("start", start);
      schedule.add("end", instance().resolution.tidy(start + instance().length(job, outside)));
    }
    result.set("order", io::Table{{schedule.columns.front()}});
    result.set("schedule", schedule);
  }

  FlowShop shop_;
};

std::vector<io::Figure> draw(const JobRequest& request, const io::Result& result) {
  constexpr std::size_t most_bars = 50'000;
  const FlowShop shop = read_flow_shop(request);
  const std::vector<int> order = shop.jobs.items(result, "schedule", "job");
  if (order.empty() || order.size() * shop.machines.size() > most_bars) return {};
  io::Gantt gantt{result.status() == "optimal" ? "Optimal schedule" : "Best schedule so far",
                  shop.machines,
                  {},
                  "Each row is a machine."};
  for (int at = 0; at < count_of(order); ++at) {
    double now = result.find<io::Table>("schedule")->at<double>("start", at);
    for (int machine = 0; machine < count_of(shop.machines); ++machine) {
      const double start = std::exchange(now, now + shop.times[order[at]][machine]);
      gantt.bars.push_back({machine, start, now, at, shop.jobs.names()[order[at]]});
    }
  }
  return {gantt};
}

}  // namespace

JobKind no_wait_job() {
  return {
      .name = "schedule no-wait",
      .summary = "Order jobs in a flow shop without waiting, for the least makespan",
      .input = "FILE",
      .input_help =
          "CSV with a row for each job and a column for each machine; or Taillard's or OR-Library's format",
      .options = tsp::TourJob::options(),
      .add_searches = tsp::TourJob::add_searches,
      .check_options = tsp::TourJob::check_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<NoWait>(read_flow_shop(request), request);
      },
      .main_table = [](const io::Result& result) { return table_or_none(result, "schedule"); },
      .draw = draw,
  };
}

}  // namespace coppice::schedule
