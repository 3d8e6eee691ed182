#pragma once

// One call of the program at a batch, on rank 0.

#include "jobs/batch/description.hpp"
#include "jobs/run/crew.hpp"
#include "jobs/run/run_slot.hpp"

namespace coppice::batch {

struct Verdict {
  io::Result totals;
  io::BatchRecord batch;  ///< the checkers have passed its results
  Ending ending = Ending::finished;
  std::string run_file;  ///< empty if nothing was saved
  std::string failure;   ///< of the call as a whole
};

Verdict run(Crew& crew, const Description& description);
/// `saved` is what the slot holds.
Verdict resume(Crew& crew, RunSlot& slot, io::RunFileReader saved);

/// Writes the files that the jobs' output options name.
void write_files(const Description& description, const io::BatchRecord& batch, const io::Warn& warn);

/// What the jobs' checkers find wrong with the first stored result that has a fault.
std::optional<std::string> check_stored(const io::BatchRecord& batch, const std::string& path);

}  // namespace coppice::batch
