#pragma once

#include "jobs/cutstock/question.hpp"

namespace coppice::cutstock {

/// In exact numbers: each pattern fits, each quantity is met, and no pattern is worth more than the prices
/// say.
std::optional<std::string> find_fault(const Question& question, const io::Result& result);

}  // namespace coppice::cutstock
