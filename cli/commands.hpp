#pragma once

#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "jobs/run/sitting.hpp"

namespace coppice::cli {

// Exit statuses.
inline constexpr int finished = 0;
inline constexpr int failed = 1;
inline constexpr int bad_input = 2;
inline constexpr int stopped_and_saved = 75;

/// Carries out the command on rank 0, and returns the exit status.
int execute(const Command& command, Sitting& sitting, Console& console);

}  // namespace coppice::cli
