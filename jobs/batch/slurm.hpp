#pragma once

#include <string>
#include <vector>

#include "jobs/batch/description.hpp"

namespace coppice::batch {

/// Of `submit`, and the keys of a [slurm] table.
const std::vector<OptionSpec>& slurm_options();
/// Names of sbatch that stand for ours.
inline const std::map<std::string, std::string> sbatch_spellings{
    {"ntasks", "tasks"}, {"cpus-per-task", "cpus"}, {"mem", "memory"}};
/// Throws io::InputError for a value that Slurm would not take, or that is no single word.
void check_slurm_options(const Options& options);

/// The batch's name, in letters that are safe anywhere.
std::string slurm_job_name(const Description& description);

/// A script that runs the batch with `program`, and requeues itself until that is done. `given` takes
/// precedence over the [slurm] table.
std::string slurm_script(const Description& description, const Options& given, const std::string& program);

}  // namespace coppice::batch
