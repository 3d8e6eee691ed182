#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "engine/schedule/cluster.hpp"
#include "engine/schedule/scheduler.hpp"
#include "io/run_file/run_file.hpp"
#include "jobs/job.hpp"

namespace coppice {

/// What the progress display shows.
struct Readout {
  double seconds = 0;  ///< over all sittings, as the nodes are
  std::uint64_t nodes = 0;
  std::uint64_t open = 0;
  Gauge gauge;
  int busy = 0;
  int workers = 0;
};

struct Listener {
  io::Warn warn;
  io::Warn tell;  ///< news that is no trouble
  std::function<void(const Readout&)> progress;
};

struct Verdict {
  const JobKind* kind = nullptr;
  io::Result result;  ///< the checker has passed it
  Ending ending = Ending::finished;
  std::string run_file;  ///< empty if nothing was saved
  std::string failure;   ///< why the call counts as failed although it has a result
};

/// One call of the program at a job: from the input or a run file to a checked result and a saved run.
/// Rank 0 calls run() or resume(); the others call follow().
///
/// Bad input throws io::InputError before any run file is touched.
class Sitting {
 public:
  Sitting(Cluster& cluster, Options options, Listener listener);
  /// See ~Scheduler().
  ~Sitting();

  Verdict run(const JobKind& kind, const std::string& input_path);
  Verdict resume(const std::string& run_path);
  void follow();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

/// Throws io::InputError if an output would land on the input or on another output, or cannot be written.
void check_output_files(const JobKind& kind, const Options& options, const std::string& input_path);

/// The job that a run file names. Throws io::InputError if this program has no such job.
const JobKind& kind_of(const io::RunRecord& record, const std::string& path);

/// What the job's checker finds wrong with a stored result, judged by the stored input.
std::optional<std::string> check_record(const io::RunRecord& record, const std::string& path);

}  // namespace coppice
