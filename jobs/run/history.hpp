#pragma once

#include <cmath>
#include <vector>

#include "io/run_file/run_file.hpp"
#include "jobs/job.hpp"

namespace coppice {

/// Adds to the history of a job's objective and bound.
class Historian {
 public:
  explicit Historian(std::vector<io::HistoryPoint>& points) : points_(points) {}

  /// Every better solution gets a point. Otherwise the points lie 2% of the elapsed time apart, so that a
  /// month needs under a thousand.
  void offer(double seconds, std::uint64_t nodes, const Gauge& gauge) {
    const bool is_due = points_.empty() || seconds > 1.02 * points_.back().seconds;
    if (is_due || (!gauge.is_interval && gauge.objective != last_.objective)) add(seconds, nodes, gauge);
  }

  void add(double seconds, std::uint64_t nodes, const Gauge& gauge) {
    last_ = gauge;
    points_.push_back({seconds, static_cast<std::int64_t>(nodes), gauge.objective.value_or(NAN),
                       gauge.bound.value_or(NAN)});
  }

 private:
  std::vector<io::HistoryPoint>& points_;
  Gauge last_;
};

}  // namespace coppice
