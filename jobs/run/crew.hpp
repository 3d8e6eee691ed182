#pragma once

#include <functional>
#include <optional>

#include "engine/schedule/scheduler.hpp"
#include "io/run_file/run_file.hpp"
#include "jobs/job.hpp"

namespace coppice {

/// What the progress display shows.
struct Readout {
  double seconds = 0;  ///< over all sittings, as the nodes are
  std::uint64_t nodes = 0;
  std::uint64_t open = 0;
  Gauge gauge;
  int busy = 0;
  int workers = 0;
  std::size_t jobs = 0;  ///< of a batch, which has no gauge
  std::size_t jobs_left = 0;
};

struct Listener {
  io::Warn warn;
  io::Warn tell;  ///< news that is no trouble
  std::function<void(const Readout&)> progress;
  Ask ask{};
};

/// The threads and ranks of one sitting, with its options and its clock. Every rank has one: rank 0 leads a
/// job or a batch with it, and the others follow.
class Crew {
 public:
  /// The sitting began at `started` on program_seconds(). For the destructor, see ~Scheduler().
  Crew(Cluster& cluster, Catalog catalog, Options options, Listener listener, double started = 0);

  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Listener& listener() const { return listener_; }
  [[nodiscard]] int ranks() const { return cluster_.size(); }
  /// Of all ranks together.
  [[nodiscard]] int workers() const { return settings().threads * ranks(); }
  [[nodiscard]] double memory() const { return static_cast<double>(settings().memory_limit) * ranks(); }

  /// Of this sitting.
  [[nodiscard]] double seconds() const;
  /// By a signal or the time limit.
  [[nodiscard]] bool is_interrupted() const;
  [[nodiscard]] io::Sitting describe() const;

  /// Adds the limits and intervals that the options give.
  Outcome lead(Lead lead);
  void follow();

 private:
  [[nodiscard]] RankSettings settings() const;
  [[nodiscard]] double deadline() const {
    return started_ + options_.number("time-limit").value_or(infinity);
  }

  Cluster& cluster_;
  const Catalog catalog_;
  const Options options_;
  const Listener listener_;
  const double started_;
  std::optional<Scheduler> scheduler_;
};

}  // namespace coppice
