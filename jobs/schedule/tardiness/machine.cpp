#include "jobs/schedule/tardiness/machine.hpp"

#include <cmath>
#include <numeric>

namespace coppice::schedule {
namespace {

constexpr auto too_large = "a total could have more than 15 digits; use larger units or fewer decimals";

/// Of the order of due dates or that of weights.
double simple_cost(const Machine& machine) {
  std::vector<int> order(machine.size());
  std::iota(order.begin(), order.end(), 0);
  const double by_due_dates = machine.cost_of(order);
  std::ranges::stable_sort(order, std::greater(), [&](int job) { return machine.jobs[job].weight; });
  return std::min(by_due_dates, machine.cost_of(order));
}

}  // namespace

std::int64_t Machine::total_time() const {
  return std::transform_reduce(jobs.begin(), jobs.end(), std::int64_t{0}, std::plus(),
                               [](const Work& job) { return job.time; });
}

double Machine::cost_of(std::span<const int> order) const {
  std::int64_t end = 0;
  std::int64_t cost = base;
  for (const int job : order) cost += jobs[job].cost_at(end += jobs[job].time);
  return static_cast<double>(cost);
}

bool Machine::has_agreeable_weights() const {
  std::vector<Work> sorted = jobs;
  std::ranges::sort(sorted, {}, [](const Work& job) { return std::pair(job.time, -job.weight); });
  return std::ranges::is_sorted(sorted, std::greater(), &Work::weight);
}

double Machine::simple_bound() const {
  std::vector<Work> sorted = jobs;
  std::ranges::sort(sorted, {}, &Work::time);
  std::int64_t end = 0;
  std::int64_t late = 0;
  for (int at = 0; at < size(); ++at)
    late += std::max<std::int64_t>((end += sorted[at].time) - jobs[at].due, 0);
  return static_cast<double>(base +
                             (jobs.empty() ? 0 : late * std::ranges::min(jobs, {}, &Work::weight).weight));
}

Reduction::Reduction(const JobList& list, const std::string& file) {
  Resolution times;
  Resolution weights;
  times.add(list.times);
  times.add(list.dues);
  weights.add(list.weights);
  time_units_ = times.units();
  weight_units_ = weights.units();
  if (units() == 0)
    throw io::InputError(
        file, "times, due dates and weights may have up to six decimals, and 15 digits in all; round them");
  const double horizon =
      std::reduce(list.times.begin(), list.times.end()) - std::min(std::ranges::min(list.dues), 0.0);
  const double dearest =
      std::max(horizon, 1.0) * std::max(std::reduce(list.weights.begin(), list.weights.end()), 1.0) * units();
  if (dearest > 1e18 || horizon * time_units_ > 1e15) throw io::InputError(file, too_large);

  std::vector<Work> jobs;
  std::int64_t end = 0;
  for (int job = 0; job < count_of(list.times); ++job) {
    const Work& work = jobs.emplace_back(Work{std::llround(list.times[job] * time_units_),
                                              std::llround(list.dues[job] * time_units_),
                                              std::llround(list.weights[job] * weight_units_)});
    (work.time == 0 ? first_ : (work.weight == 0 ? last_ : middle_)).push_back(job);
    machine_.base += work.time == 0 ? work.cost_at(0) : 0;
    end += work.weight == 0 ? 0 : work.time;
  }
  std::ranges::stable_sort(
      middle_, {}, [&](int job) { return std::tuple(jobs[job].due, jobs[job].time, -jobs[job].weight); });
  for (; !middle_.empty() && jobs[middle_.back()].due >= end; middle_.pop_back()) {
    end -= jobs[middle_.back()].time;
    last_.insert(last_.begin(), middle_.back());
  }
  for (const int job : middle_) machine_.jobs.push_back(jobs[job]);
  if (simple_cost(machine_) > 4e15) throw io::InputError(file, too_large);
  machine_.resolution.set_exact();
  machine_.resolution.set_dearest(dearest);
}

std::vector<int> Reduction::whole_order(std::span<const int> order) const {
  std::vector<int> whole = first_;
  for (const int job : order) whole.push_back(middle_[job]);
  whole.insert(whole.end(), last_.begin(), last_.end());
  return whole;
}

}  // namespace coppice::schedule
