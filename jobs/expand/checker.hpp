#pragma once

#include "jobs/expand/question.hpp"

namespace coppice::expand {

/// Tests the flows for conservation, capacity, budget and cost, and the other tables against them.
std::optional<std::string> find_fault(const Question& question, const io::Result& result);

}  // namespace coppice::expand
