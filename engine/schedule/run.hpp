#pragma once

// What a caller gives to the scheduler for one sitting of a run, and what it gets back.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/search/plan.hpp"

namespace coppice {

class Roster;

/// A run at one instant, over all ranks, without its open tasks.
struct Snapshot {
  Bytes plan;
  std::vector<SearchState> searches;  ///< those that the plan has not yet heard of, by id
  SearchId next_id = 0;
  std::uint64_t nodes = 0;  ///< over all sittings; a roster counts its own
  /// By rank and worker: the seconds of this sitting in which it had a task.
  std::vector<std::vector<double>> worked{};
};

struct TaskChunk {
  SearchId id = 0;
  Bytes tasks;            ///< for unpack_tasks()
  std::uint64_t tag = 0;  ///< of the search; a run file does not keep it
};

struct Checkpoint {
  Snapshot snapshot;
  std::function<std::optional<TaskChunk>()> next_chunk;
};

/// Receives a snapshot while the search goes on: begin(), any number of add(), then commit().
/// The plan hears nothing in between, so commit() may ask it about its state. A begin() without a commit()
/// before it gives up the unfinished snapshot.
class SnapshotSink {
 public:
  virtual ~SnapshotSink() = default;
  virtual void begin() = 0;
  virtual void add(const TaskChunk& chunk) = 0;
  /// Returns whether all of the snapshot was saved. No member throws.
  virtual bool commit(const Snapshot& snapshot) = 0;
};

struct Progress {
  double seconds = 0;       ///< of this sitting
  std::uint64_t nodes = 0;  ///< over all sittings
  int busy = 0;
  int workers = 0;
  /// The bounds hold for all ranks; the findings are those that rank 0 has.
  std::vector<SearchState> searches;
};

/// The part of a sitting that only rank 0 knows. Times are seconds on the scheduler's clock.
struct Lead {
  Plan* plan = nullptr;
  SnapshotSink* sink = nullptr;
  std::optional<Checkpoint> checkpoint;  ///< where to go on from; without one, the plan begins
  std::function<void(const Progress&)> on_progress;
  double time_limit = infinity;
  double checkpoint_every = 60;
  double first_checkpoint_by = infinity;  ///< after the start, if it should come sooner than the others
  double progress_every = 0.1;
  Roster* roster = nullptr;  ///< the plan again, if it is one
};

/// The part of a sitting that each rank has for itself.
struct RankSettings {
  int threads = 1;
  std::uint64_t node_limit = Slice::unlimited;  ///< for this sitting, over all ranks
  std::size_t memory_limit = 0;                 ///< bytes; 0 for none
  std::uint64_t seed = 0;
};

struct Outcome {
  Ending ending = Ending::finished;
  std::string cause;  ///< of a failure
  Snapshot snapshot;  ///< it has no search if the run finished
  bool saved = false;
};

}  // namespace coppice
