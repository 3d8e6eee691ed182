#include "jobs/schedule/tardiness/timeline.hpp"

#include <cmath>
#include <numeric>

namespace coppice::schedule {
namespace {

constexpr double most_stops = 10'000'000;
constexpr double most_ticks = 40'000;
constexpr std::size_t most_pairs = 40'000'000;

/// A multiple of what divides all times.
std::int64_t tick_for(const Machine& machine) {
  std::int64_t divisor = 0;
  for (const Work& job : machine.jobs) divisor = std::gcd(divisor, job.time);
  const double allowed = std::min({most_ticks, most_stops / machine.size(), 500.0 * machine.size()});
  return divisor * (1 + static_cast<std::int64_t>(static_cast<double>(machine.total_time()) /
                                                  static_cast<double>(divisor) / allowed));
}

/// What rounding can add to a path's cost at these prices.
double noise(std::span<const double> prices) {
  return 1e-14 * std::transform_reduce(prices.begin(), prices.end(), 0.0, std::plus(),
                                       [](double price) { return std::abs(price); });
}

}  // namespace

void Timeline::Ways::offer(double cost, int by_job, int by_stop) {
  if (cost >= second) return;
  if (cost >= best) return void(std::tie(second, second_stop) = std::pair(cost, by_stop));
  std::tie(second, second_stop) = std::pair(best, stop);
  std::tie(best, job, stop) = std::tuple(cost, by_job, by_stop);
}

Timeline::Timeline(const Machine& machine) : machine_(machine), tick_(tick_for(machine)) {
  const int size = machine.size();
  for (const Work& job : machine.jobs) horizon_ += ticks_.emplace_back(static_cast<int>(job.time / tick_));
  std::vector<int> earliest = ticks_;
  std::vector<int> latest(size, horizon_);
  for (int job = 0; job < size; ++job) {
    for (int other = job + 1; other < size; ++other) {
      if (!machine.precedes(job, other)) continue;
      earliest[other] += ticks_[job];
      latest[job] -= ticks_[other];
    }
  }
  for (int end = 1; end <= horizon_; ++end) {
    for (int job = 0; job < size; ++job) {
      if (has_job(job) && end >= earliest[job] && end <= latest[job])
        stops_.push_back({job, end, static_cast<double>(machine.jobs[job].cost_at(end * tick_))});
    }
  }
}

double Timeline::first_size(const Machine& machine) {
  return static_cast<double>(machine.total_time()) / static_cast<double>(tick_for(machine)) * machine.size();
}

double Timeline::constant(std::span<const double> prices) const {
  return static_cast<double>(machine_.base) + std::reduce(prices.begin(), prices.end()) - noise(prices);
}

double Timeline::find_path(std::span<const double> prices) {
  to_tick_.assign(horizon_ + 1, {});
  to_tick_[0].best = 0;
  to_stop_.resize(has_arcs() ? stops_.size() : 0);
  for (int at = 0; at < count_of(stops_); ++at) {
    const Stop& stop = stops_[at];
    const double cost = own(stop, prices);
    if (!has_arcs()) {
      to_tick_[stop.end].offer(to_tick_[stop.end - ticks_[stop.job]].without(stop.job) + cost, stop.job, at);
      continue;
    }
    Ways ways;
    if (stop.end == ticks_[stop.job]) ways.best = cost;
    for (const int tail : tails_of(at)) {
      if (const double reached = to_stop_[tail].without(stop.job) + cost; reached < ways.second)
        ways.offer(reached, stops_[tail].job, tail);
    }
    to_stop_[at] = ways;
    if (stop.end == horizon_) to_tick_[horizon_].offer(ways.best, stop.job, at);
  }
  return constant(prices) + to_tick_[horizon_].best;
}

std::vector<int> Timeline::path() const {
  std::vector<int> jobs;
  for (int at = to_tick_[horizon_].stop; at >= 0;) {
    const Stop& stop = stops_[at];
    const Ways& ways = has_arcs() ? to_stop_[at] : to_tick_[stop.end - ticks_[stop.job]];
    const int barred = !has_arcs() ? stop.job : (jobs.empty() ? -2 : jobs.back());
    jobs.push_back(stop.job);
    at = ways.job == barred ? ways.second_stop : ways.stop;
  }
  std::ranges::reverse(jobs);
  return jobs;
}

void Timeline::prune(std::span<const double> prices, double cutoff) {
  const double limit = cutoff - constant(prices);
  std::vector<Ways> onward(has_arcs() ? stops_.size() : horizon_ + 1);  // without the stop's own cost
  std::vector<int> places(stops_.size(), -1);
  for (int at = count_of(stops_) - 1; at >= 0; --at) {
    const Stop& stop = stops_[at];
    const double cost = own(stop, prices);
    Ways& ways = onward[has_arcs() ? at : stop.end];
    if (stop.end == horizon_) ways.best = 0;
    if (!has_arcs()) {
      const int start = stop.end - ticks_[stop.job];
      if (to_tick_[start].without(stop.job) + cost + ways.without(stop.job) >= limit) continue;
      onward[start].offer(cost + ways.without(stop.job), stop.job, at);
    }
    if (has_arcs() && to_stop_[at].best + ways.best >= limit) continue;
    places[at] = 0;
    for (int& tail : tails_of(at)) {
      const double rest = cost + ways.without(stops_[tail].job);
      to_stop_[tail].without(stop.job) + rest < limit ? onward[tail].offer(rest, stop.job, at)
                                                      : void(tail = -1);
    }
  }
  keep_only(std::move(places));
}

/// Stops whose place is -1 go, and so do arcs whose tail is.
void Timeline::keep_only(std::vector<int> places) {
  std::vector<int> arc_starts(has_arcs() ? 1 : 0);
  int kept = 0;
  int arcs = 0;
  for (int at = 0; at < count_of(stops_); ++at) {
    if (places[at] < 0) continue;
    for (const int tail : tails_of(at)) {
      if (tail >= 0 && places[tail] >= 0) tails_[arcs++] = places[tail];
    }
    if (has_arcs()) arc_starts.push_back(arcs);
    places[at] = kept;
    stops_[kept++] = stops_[at];
  }
  stops_.resize(kept);
  tails_.resize(arcs);
  arc_starts_ = std::move(arc_starts);
}

std::span<int> Timeline::tails_of(int stop) {
  return has_arcs() ? std::span(tails_).subspan(arc_starts_[stop], arc_starts_[stop + 1] - arc_starts_[stop])
                    : std::span<int>();
}

std::vector<int> Timeline::tick_starts() const {
  std::vector<int> starts(horizon_ + 2);
  for (const Stop& stop : stops_) ++starts[stop.end + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

bool Timeline::add_arcs() {
  const std::vector<int> starts = tick_starts();
  std::size_t pairs = 0;
  for (const Stop& stop : stops_)
    pairs += starts[stop.end - ticks_[stop.job] + 1] - starts[stop.end - ticks_[stop.job]];
  if (horizon_ * tick_ != machine_.total_time() || pairs > most_pairs) return false;
  arc_starts_.assign(1, 0);
  for (const Stop& stop : stops_) {
    const Work& job = machine_.jobs[stop.job];
    const int start = stop.end - ticks_[stop.job];
    for (int tail = starts[start]; tail < starts[start + 1]; ++tail) {
      const int earlier = stops_[tail].job;
      const Work& other = machine_.jobs[earlier];
      const auto swapped =
          static_cast<double>(other.cost_at(stop.end * tick_) + job.cost_at(stop.end * tick_ - other.time));
      if (earlier != stop.job &&
          std::pair(stops_[tail].cost + stop.cost, earlier) < std::pair(swapped, stop.job))
        tails_.push_back(tail);
    }
    arc_starts_.push_back(count_of(tails_));
  }
  return true;
}

Heads Timeline::heads(std::span<const double> prices) const {
  Heads heads{tick_, {prices.begin(), prices.end()}, tick_starts(), {}};
  for (int at = 0; at < count_of(stops_); ++at) {
    const Stop& stop = stops_[at];
    heads.stops.push_back({stop.job, has_arcs() ? to_stop_[at].best - own(stop, prices)
                                                : to_tick_[stop.end - ticks_[stop.job]].without(stop.job)});
  }
  const double error = noise(prices);
  for (Heads::Stop& stop : heads.stops) stop.before -= error;
  return heads;
}

}  // namespace coppice::schedule
