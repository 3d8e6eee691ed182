#pragma once

#include <optional>
#include <string>

#include "jobs/reliability/question.hpp"

namespace coppice::reliability {

/// What is wrong with a result, if anything. It shares no logic with the methods, and reads the network as
/// the file has it. A small network is enumerated. A large one has no short proof, so a quick simulation
/// tests it, which shows a gross error only.
std::optional<std::string> find_fault(const Question& question, const io::Result& result);

}  // namespace coppice::reliability
