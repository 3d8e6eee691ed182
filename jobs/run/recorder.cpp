#include "jobs/run/recorder.hpp"

namespace coppice {

void Recorder::begin() {
  job_.begin_survey();
  archivist_.begin_save();
}

void Recorder::add(const TaskChunk& chunk) {
  job_.show_tasks(chunk.tasks);
  archivist_.write([&](io::RunFileWriter& file) { file.add(chunk); });
}

bool Recorder::commit(const Snapshot& snapshot) {
  conclude(snapshot);
  return archivist_.end_save(
      [&](io::RunFileWriter& file) {
        file.commit(archivist_.record(), snapshot, archivist_.has_checkpoint());
      },
      snapshot.searches.empty());
}

void Recorder::conclude(const Snapshot& snapshot) {
  const double seconds = archivist_.note_times(snapshot);
  historian_.add(seconds, snapshot.nodes, job_.gauge(snapshot.searches));
  io::RunRecord& record = archivist_.record();
  record.result = job_.result(record.subject.job, snapshot.searches, snapshot.nodes, seconds);
}

}  // namespace coppice
