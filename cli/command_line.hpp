#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "jobs/job.hpp"

namespace coppice::cli {

struct Command {
  enum class Verb : std::uint8_t { print, job, resume, show, verify };

  Verb verb = Verb::print;
  std::string text;  ///< to print: help or the version
  const JobKind* kind = nullptr;
  std::string file;
  Options options;
};

/// Throws io::InputError on bad usage.
Command parse_command_line(int count, const char* const* arguments);

}  // namespace coppice::cli
