#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace coppice {

/// Decides from the process's size how a search must behave to stay under a memory limit.
///
/// Freed tasks do not shrink the process, so its size cannot tell when the shortage is over. The guard
/// instead notes how many tasks were queued when memory became short, and holds the queues to that number.
class MemoryGuard {
 public:
  enum class Verdict : std::uint8_t { ample, go_depth_first, stop };

  /// A limit of 0 is none.
  explicit MemoryGuard(std::size_t limit) : limit_(limit), threshold_(limit / 10 * 7) {}

  Verdict judge(std::size_t resident, std::size_t queued_tasks) {
    if (limit_ == 0) return Verdict::ample;
    if (resident > limit_) return Verdict::stop;
    if (resident > threshold_) {
      most_tasks_ = std::min(most_tasks_, queued_tasks) / 10 * 9;
      threshold_ = resident + limit_ / 20;
    }
    return queued_tasks >= most_tasks_ ? Verdict::go_depth_first : Verdict::ample;
  }

 private:
  std::size_t limit_;
  std::size_t threshold_;  ///< the rest of the limit is room for snapshots and for the workers
  std::size_t most_tasks_ = SIZE_MAX;
};

}  // namespace coppice
