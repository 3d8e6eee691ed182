#pragma once

#include <optional>
#include <string>

#include "engine/schedule/run.hpp"
#include "io/run_file/run_file.hpp"
#include "jobs/job.hpp"
#include "jobs/run/run_slot.hpp"

namespace coppice {

/// Keeps the record of a run during one sitting, and turns snapshots into run files. A save that fails is
/// reported and leaves the last good file in place.
class Recorder final : public SnapshotSink {
 public:
  /// `record` is the run so far, with this sitting as its last.
  Recorder(Job& job, io::RunRecord record, RunSlot& slot, io::Warn warn, io::Warn tell);

  void begin() override;
  void add(const TaskChunk& chunk) override;
  bool commit(const Snapshot& snapshot) override;

  void note_progress(std::uint64_t nodes, const Gauge& gauge);
  /// Brings the result up to date with the snapshot, as commit() does.
  void conclude(const Snapshot& snapshot);
  [[nodiscard]] const io::Result& result() const { return record_.result; }
  /// Over all sittings.
  [[nodiscard]] double seconds() const;

 private:
  template <class Step>
  void attempt(const Step& step);
  void add_to_history(std::uint64_t nodes, const Gauge& gauge);

  Job& job_;
  io::RunRecord record_;
  RunSlot& slot_;
  io::Warn warn_;
  io::Warn tell_;
  double earlier_seconds_ = 0;
  Gauge last_gauge_;
  std::optional<io::RunFileWriter> writer_;
  std::string failure_;
  std::string last_failure_;
};

}  // namespace coppice
