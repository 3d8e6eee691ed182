#pragma once

#include <memory>

#include "engine/schedule/cluster.hpp"
#include "engine/schedule/run.hpp"

namespace coppice {

/// One sitting on real threads and real time. oneTBB runs the workers; the calling thread steers the rank
/// and sleeps in between. Its clock is program_seconds().
class Scheduler {
 public:
  Scheduler(Cluster& cluster, const Catalog& catalog, const RankSettings& settings);
  /// Waits for workers that are still in a step that they cannot cut short. A program that must keep a
  /// time limit exits without it.
  ~Scheduler();

  /// On rank 0: runs until the plan has no search left, or a limit or a signal ends the sitting.
  Outcome lead(Lead lead);
  /// On the other ranks: works until rank 0 leaves the cluster.
  void follow();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace coppice
