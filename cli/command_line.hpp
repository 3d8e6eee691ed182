#pragma once

#include <string>

#include "cli/command_table.hpp"

namespace coppice::cli {

struct Command {
  Verb verb = Verb::print;
  std::string text;  ///< to print: help or the version
  const JobKind* kind = nullptr;
  std::string file;
  Options options;
};

/// Throws io::InputError on bad usage.
Command parse_command_line(int count, const char* const* arguments);

}  // namespace coppice::cli
