#pragma once

#include <span>
#include <vector>

#include "jobs/schedule/tardiness/machine.hpp"

namespace coppice::schedule {

/// What a Timeline knows of the jobs that can come before a job that ends at a time.
struct Heads {
  struct Stop {
    int job = 0;
    double before = 0;  ///< their least cost, less their prices

    static auto fields(auto& self) { return std::tie(self.job, self.before); }
  };

  std::int64_t tick = 1;
  std::vector<double> prices;
  std::vector<int> starts;  ///< of each tick's stops
  std::vector<Stop> stops;

  static auto fields(auto& self) { return std::tie(self.tick, self.prices, self.starts, self.stops); }
};

/// The time-indexed relaxation: a path of jobs from time 0 to the end, on which a job may come any number of
/// times and earns its price each time. A stop is a job with its end. No job follows itself. Once there are
/// arcs between the stops, it does not come back after one other job either, and no two neighbours would be
/// better swapped (Tanaka, Fujikuma and Araki).
///
/// A long horizon is cut into ticks, and times are rounded down to those. Jobs shorter than a tick are left
/// out.
class Timeline {
 public:
  explicit Timeline(const Machine& machine);

  /// The bound at these prices, or infinity if no path is left.
  double find_path(std::span<const double> prices);
  [[nodiscard]] std::vector<int> path() const;
  /// After find_path(): removes the stops and arcs that are on no path under the cutoff.
  void prune(std::span<const double> prices, double cutoff);
  /// False if there would be too many, or times are rounded.
  bool add_arcs();

  /// Its stops and arcs, and the most stops that it starts with.
  [[nodiscard]] std::size_t size() const { return stops_.size() + tails_.size(); }
  [[nodiscard]] static double first_size(const Machine& machine);
  [[nodiscard]] bool has_arcs() const { return !arc_starts_.empty(); }
  [[nodiscard]] bool has_job(int job) const { return ticks_[job] > 0; }
  /// After find_path().
  [[nodiscard]] Heads heads(std::span<const double> prices) const;

 private:
  struct Stop {
    int job = 0;
    int end = 0;
    double cost = 0;
  };
  /// The two cheapest ways that differ in a job.
  struct Ways {
    double best = infinity;
    double second = infinity;
    int job = -1;  ///< of the best
    int stop = -1;
    int second_stop = -1;

    void offer(double cost, int by_job, int by_stop);
    [[nodiscard]] double without(int other) const { return job == other ? second : best; }
  };

  static double own(const Stop& stop, std::span<const double> prices) { return stop.cost - prices[stop.job]; }
  std::span<int> tails_of(int stop);
  void keep_only(std::vector<int> places);
  [[nodiscard]] double constant(std::span<const double> prices) const;
  [[nodiscard]] std::vector<int> tick_starts() const;

  const Machine& machine_;
  std::int64_t tick_;
  std::vector<int> ticks_;
  int horizon_ = 0;
  std::vector<Stop> stops_;  ///< by their ends
  std::vector<int> arc_starts_;
  std::vector<int> tails_;

  std::vector<Ways> to_tick_;
  std::vector<Ways> to_stop_;  ///< with the stop's own cost
};

}  // namespace coppice::schedule
