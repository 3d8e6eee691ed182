#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "jobs/options.hpp"

namespace coppice::cbc {

/// What a command line for cbc asks.
struct Arguments {
  std::string model;
  std::string solution;
  std::string start;
  std::optional<bool> maximize;
  bool relaxes = false;  ///< only the LP is to be solved
  bool asks_for_ampl = false;
  bool only_stops = false;
  Options options;  ///< of `solve`
  std::vector<std::string> ignored;
};

/// Options may have no dash, one or two, and their value after a blank or an equals sign. Throws
/// io::InputError.
Arguments parse_arguments(std::span<const std::string> words);

}  // namespace coppice::cbc
