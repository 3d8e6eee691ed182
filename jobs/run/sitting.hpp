#pragma once

// One call of the program at one job, on rank 0: from the input or a run file to a checked result and a saved
// run. Bad input throws io::InputError before any run file is touched.

#include <optional>
#include <string>

#include "jobs/run/crew.hpp"
#include "jobs/run/run_slot.hpp"

namespace coppice {

struct Verdict {
  const JobKind* kind = nullptr;
  io::Result result;  ///< the checker has passed it
  Ending ending = Ending::finished;
  std::string run_file;  ///< empty if nothing was saved
  std::string failure;   ///< why the call counts as failed although it has a result
};

Verdict run_job(Crew& crew, const JobKind& kind, const std::string& input_path);
/// `given` stands in for the files that options name. Without --out, a run file is named after `stem`.
Verdict run_job(Crew& crew, const JobKind& kind, io::InputFile input, const io::Attachments& given,
                const std::string& stem);
/// `saved` is what the slot holds.
Verdict resume_job(Crew& crew, RunSlot& slot, io::RunFileReader saved);

/// Throws io::InputError if an output would land on the input or on another output, or cannot be written.
void check_output_files(const JobKind& kind, const Options& options, const std::string& input_path);

/// The job that a run file names. Throws io::InputError if this program has no such job.
const JobKind& kind_named(const std::string& job, const std::string& path);

/// Calls use(request) with a request for a stored job, which is only to be looked at.
auto with_request(const io::RunSubject& subject, const auto& use) {
  const Options options(subject.options);
  JobRequest request{subject.input, options, [](const std::string&) {}, {}};
  request.attachments = subject.attachments;
  return use(request);
}

/// What the job's checker finds wrong with a stored result, judged by the stored input.
std::optional<std::string> check_stored(const io::RunSubject& subject, const io::Result& result,
                                        const std::string& path);

}  // namespace coppice
