#pragma once

// The list of a batch's jobs across calls: which job of the batch file is which of the run file.

#include "io/run_file/run_file.hpp"
#include "jobs/batch/description.hpp"
#include "jobs/job.hpp"

namespace coppice::batch {

struct Reconciled {
  io::BatchRecord batch;
  std::size_t kept = 0;      ///< the jobs that the run file had
  std::size_t unlisted = 0;  ///< those with work done that the batch file no longer has
  bool has_changed = false;
};

/// Reads all inputs into the spool, and gives each job the work that `stored` has of it. Two jobs are the
/// same if their kind, the content of their files and their options are, but for names, limits, starts and
/// outputs.
Reconciled reconcile(const Description& description, io::BatchRecord stored, io::Spool& spool,
                     const io::Warn& warn);

/// Forgets the job's result, but not its progress.
void note_error(io::BatchJob& job, io::JobState state, const std::string& message);

/// Reads the job's files.
io::RunSubject subject_of(const io::BatchRecord& batch, const io::BatchJob& job);

/// The counts of jobs by state, as the result of the whole batch.
io::Result totals(const io::BatchRecord& batch, double seconds);

}  // namespace coppice::batch
