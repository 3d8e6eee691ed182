#pragma once

// The run file: checkpoint and result in one. docs/run-file.md gives its layout.

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/schedule/run.hpp"
#include "io/result/result.hpp"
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
  std::string host;  ///< of rank 0
  std::int64_t ranks = 1;
  std::int64_t threads = 1;  ///< per rank
  double seconds = 0;
};

/// Times and nodes count over all sittings. A value that is not known is NaN.
struct HistoryPoint {
  double seconds = 0;
  std::int64_t nodes = 0;
  double objective = 0;
  double bound = 0;
};

/// All of a run file but the state of the search.
struct RunRecord {
  RunSubject subject;
  std::vector<Sitting> sittings;
  std::vector<HistoryPoint> history;
  Result result;
};

/// The file is no run file, or a checksum fails.
class DamagedRunFile : public InputError {
 public:
  using InputError::InputError;
};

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

 private:
  std::string path_;
  NewFile file_;
  Hdf5Writer hdf5_;
  std::vector<std::int64_t> chunk_searches_;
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

 private:
  std::string path_;
  std::shared_ptr<const Hdf5Reader> hdf5_;
  RunRecord record_;
  bool finished_ = false;
};

}  // namespace coppice::io
