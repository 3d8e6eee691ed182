#pragma once

// Every command with its options: what the parser, the man page and shell completion are made from.

#include <cstdint>
#include <string>
#include <vector>

#include "jobs/job.hpp"

namespace coppice::cli {

inline constexpr auto program_summary =
    "Coppice solves discrete problems exactly, on threads and ranks, and resumes.";

enum class Verb : std::uint8_t { print, job, run, submit, resume, show, verify, report };

struct CommandSpec {
  Verb verb = Verb::job;
  std::string name;
  std::string summary;
  std::string file;  ///< what --help calls its one file
  std::string file_help;
  std::vector<OptionSpec> options;
  const JobKind* kind = nullptr;
};

const std::vector<CommandSpec>& command_table();
/// What `coppice --help` prints.
std::string overview();

}  // namespace coppice::cli
