#pragma once

#include "cli/command_line.hpp"
#include "cli/output.hpp"

namespace coppice::cli {

/// Carries out the command on rank 0, and returns the exit status.
int execute(const Command& command, Crew& crew, Console& console);

}  // namespace coppice::cli
