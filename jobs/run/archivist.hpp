#pragma once

#include <functional>
#include <optional>
#include <string>

#include "jobs/run/crew.hpp"
#include "jobs/run/run_slot.hpp"

namespace coppice {

/// Keeps the record of a run during one sitting, and writes its run files. A save that fails is reported and
/// leaves the last good file in place.
class Archivist {
 public:
  using Step = std::function<void(io::RunFileWriter&)>;

  /// `record` is the run so far. This sitting is added to it.
  Archivist(const Crew& crew, io::RunRecord record, RunSlot& slot);

  io::RunRecord& record() { return record_; }
  /// Over all sittings.
  [[nodiscard]] double seconds() const { return earlier_seconds_ + crew_.seconds(); }
  /// Brings this sitting's times up to date, and returns seconds() as the record now has it.
  double note_times(const Snapshot& snapshot);

  void begin_save();
  /// Does nothing once a step of this save has failed.
  void write(const Step& step);
  /// The step commits the file. Returns whether all of it was saved.
  bool end_save(const Step& commit, bool is_finished);
  /// Whether there is a good file for a commit to keep.
  [[nodiscard]] bool has_checkpoint() const { return slot_.has_checkpoint(); }
  /// For a sitting whose last save failed.
  [[nodiscard]] std::string loss() const;
  /// A file that the user named appears early, so that `show` and `resume` find it.
  [[nodiscard]] double first_checkpoint_by() const {
    return !slot_.path().empty() && !slot_.has_checkpoint() ? 0.5 : infinity;
  }

 private:
  void attempt(const std::function<void()>& step);

  const Crew& crew_;
  io::RunRecord record_;
  RunSlot& slot_;
  double earlier_seconds_ = 0;
  std::size_t earlier_workers_;
  std::optional<io::RunFileWriter> writer_;
  bool has_hash_ = false;
  std::string failure_;
  std::string last_failure_;
};

}  // namespace coppice
