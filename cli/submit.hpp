#pragma once

#include "cli/command_line.hpp"
#include "cli/console.hpp"

namespace coppice::cli {

/// Writes the batch's Slurm script into the current folder, and gives it to sbatch. Returns the exit status.
int submit(const Command& command, Console& console);

}  // namespace coppice::cli
