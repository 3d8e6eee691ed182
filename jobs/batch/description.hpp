#pragma once

#include <set>
#include <string>
#include <vector>

#include "io/run_file/batch_record.hpp"
#include "io/text/text.hpp"
#include "jobs/options.hpp"

namespace coppice::batch {

/// A batch file, checked and expanded into its jobs. docs/batches.md has the syntax.
struct Description {
  io::InputFile file;
  std::vector<io::JobOrder> jobs;
  std::set<std::string> inputs;  ///< all files that they read
  std::string run_file;          ///< as the current folder sees it
  std::optional<double> checkpoint_every;
  Options slurm;

  /// Of a file that the batch file names, as the current folder sees it.
  [[nodiscard]] std::string path_of(const std::string& name) const;
};

/// `out` is the run file, if the command line names one. Throws io::InputError with the line of the first
/// fault.
Description describe(const std::string& path, const std::optional<std::string>& out);

/// Returns whether there is any.
bool name_missing_files(const Description& description, const io::Warn& warn);

}  // namespace coppice::batch
