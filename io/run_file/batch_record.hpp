#pragma once

// What a run file keeps of a batch. Only a job's single values stay in memory.

#include <map>
#include <string>
#include <vector>

#include "io/result/result.hpp"
#include "io/run_file/blob.hpp"

namespace coppice::io {

/// The job of a run file that holds a batch.
inline constexpr auto batch_kind = "run";

enum class JobState : std::uint8_t {
  waiting,
  open,
  limited,  ///< it has reached a limit of its own
  finished,
  refused,  ///< its input is bad
  failed,
};

/// An option of which the batch file gives several values, and this job's value.
struct Varied {
  enum class Type : std::uint8_t { text, number, flag };

  std::string name;
  std::string value;
  Type type = Type::text;

  bool operator==(const Varied&) const = default;
  static auto fields(auto& self) { return std::tie(self.name, self.value, self.type); }
};

/// What the batch file says of a job.
struct JobOrder {
  std::string name;
  std::string kind;
  std::string input;  ///< relative to the batch file, as the files among the options are
  std::map<std::string, std::string> options;
  std::vector<Varied> varied;

  bool operator==(const JobOrder&) const = default;
  static auto fields(auto& self) {
    return std::tie(self.name, self.kind, self.input, self.options, self.varied);
  }
};

struct BatchJob {
  struct Chunk {
    std::uint64_t search = 0;
    Blob tasks;
  };

  JobOrder order;
  /// Places in BatchRecord::files by option, with the input itself under "". Empty if one cannot be read.
  std::map<std::string, std::size_t> files;
  /// If not, the batch file no longer has this job. It is kept, should it come back.
  bool is_listed = true;

  JobState state = JobState::waiting;
  double seconds = 0;  ///< in which it had a worker
  std::uint64_t nodes = 0;
  double ended = 0;          ///< when it last left the pool, in seconds over all sittings
  double scant_memory = 0;   ///< the bytes that were too few for it, if any were
  Result brief;              ///< the single values of its result
  Blob json;                 ///< all of its result, if there is more than `brief`
  Blob result;               ///< the same, for decode_result()
  Blob history;              ///< of its objective and bound
  Blob progress;             ///< its plan and searches, while it is unfinished
  std::vector<Chunk> tasks;  ///< of those searches

  /// Copies all that working on it has brought.
  void take_work_of(const BatchJob& other);
  [[nodiscard]] Result whole_result() const;
  /// Its result, after its name, input, varied values and state. One object on one line.
  [[nodiscard]] std::string json_head() const;
  [[nodiscard]] std::string json_tail() const;
};

struct BatchRecord {
  struct File {
    std::string name;  ///< as the first job to use it knew it
    Blob bytes;
  };

  std::vector<File> files;     ///< no two have the same bytes
  std::vector<BatchJob> jobs;  ///< the listed ones first, in the order of the batch file

  /// A row for each listed job.
  [[nodiscard]] Table table() const;
};

std::string to_string(JobState state);

}  // namespace coppice::io
