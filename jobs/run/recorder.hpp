#pragma once

#include "jobs/run/archivist.hpp"
#include "jobs/run/history.hpp"

namespace coppice {

/// Turns the snapshots of one job into run files.
class Recorder final : public SnapshotSink {
 public:
  Recorder(Job& job, Archivist& archivist)
      : job_(job), archivist_(archivist), historian_(archivist.record().history) {}

  void begin() override;
  void add(const TaskChunk& chunk) override;
  bool commit(const Snapshot& snapshot) override;

  void note_progress(const Readout& readout) {
    historian_.offer(readout.seconds, readout.nodes, readout.gauge);
  }
  /// Brings the record's result up to date with the snapshot, as commit() does.
  void conclude(const Snapshot& snapshot);

 private:
  Job& job_;
  Archivist& archivist_;
  Historian historian_;
};

}  // namespace coppice
