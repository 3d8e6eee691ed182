#pragma once

// The run file: checkpoint and result in one. docs/run-file.md gives its layout.

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/schedule/run.hpp"
#include "io/result/result.hpp"
#include "io/run_file/batch_record.hpp"
#include "io/run_file/files.hpp"
#include "io/run_file/hdf5_file.hpp"
#include "io/text/text.hpp"

namespace coppice::io {

inline constexpr std::int64_t format_version = 1;

/// What a run is of.
struct RunSubject {
  std::string job;
  std::map<std::string, std::string> options;
  InputFile input;
  Attachments attachments{};
};

struct Sitting {
  std::string started;  ///< UTC, as in 2026-01-31T12:00:00Z
  std::string program;
  std::string hosts;  ///< with commas between them
  std::int64_t ranks = 1;
  std::int64_t threads = 1;  ///< per rank
  double seconds = 0;
  std::string options{};  ///< of the call
};

struct WorkerTime {
  std::int64_t sitting = 0;  ///< from 0
  std::int64_t rank = 0;
  std::int64_t thread = 0;
  double busy = 0;  ///< the seconds in which it had a task
};

/// Times and nodes count over all sittings. A value that is not known is NaN.
struct HistoryPoint {
  double seconds = 0;
  std::int64_t nodes = 0;
  double objective = 0;
  double bound = 0;

  static auto fields(auto& self) { return std::tie(self.seconds, self.nodes, self.objective, self.bound); }
};

/// All of a run file but the state of the search, or the jobs of a batch.
struct RunRecord {
  RunSubject subject;
  std::vector<Sitting> sittings;
  std::vector<HistoryPoint> history;
  Result result;
  std::vector<WorkerTime> workers{};
  std::string input_sha256{};
};

/// The file is no run file, or a checksum fails.
class DamagedRunFile : public InputError {
 public:
  using InputError::InputError;
};

/// Gives the failures of a read the file's name.
auto reading(const std::string& path, const auto& read) {
  try {
    return read();
  } catch (const Hdf5Error& error) {
    throw DamagedRunFile(path, std::string("is damaged or is no run file: cannot read ") + error.what());
  } catch (const DecodeError& error) {
    throw DamagedRunFile(path, std::string("is damaged: ") + error.what());
  }
}

/// Without the workers' times.
Bytes encode_snapshot(const Snapshot& snapshot);
Snapshot decode_snapshot(ByteView bytes);

/// Where the checkpoint before the last one is kept while a run is unfinished.
std::string previous_checkpoint(const std::string& path);

/// Writes one run file. Whatever fails, and throws, the file that is already at the path stays as it is.
class RunFileWriter {
 public:
  explicit RunFileWriter(const std::string& path);

  void add(const TaskChunk& chunk);
  /// A snapshot without searches makes it the file of a finished run. With `keep_old`, the file that this
  /// one replaces becomes the previous checkpoint.
  void commit(const RunRecord& record, const Snapshot& snapshot, bool keep_old);

  /// For the tasks of a batch's running jobs. The blob serves only for the commit of this file.
  Blob add_to_batch(ByteView bytes);
  void commit(const RunRecord& record, const BatchRecord& batch, bool keep_old);

 private:
  std::string path_;
  NewFile file_;
  Hdf5Writer hdf5_;
  std::vector<std::int64_t> chunk_searches_;
  bool has_batch_group_ = false;
};

/// Throws DamagedRunFile, or InputError for a file that is missing or of a newer format.
class RunFileReader {
 public:
  explicit RunFileReader(const std::string& path);

  RunRecord& record() { return record_; }
  [[nodiscard]] bool finished() const { return finished_; }
  /// Reads all that the constructor did not, and so tests every checksum.
  void check_state() const;
  /// Of an unfinished run. It reads the tasks as they are asked for, and keeps the file open until then.
  [[nodiscard]] Checkpoint checkpoint() const;

  [[nodiscard]] bool is_batch() const { return record_.subject.job == batch_kind; }
  /// Its blobs keep the file open.
  [[nodiscard]] BatchRecord batch() const;

 private:
  std::string path_;
  std::shared_ptr<const Hdf5Reader> hdf5_;
  RunRecord record_;
  bool finished_ = false;
};

}  // namespace coppice::io
