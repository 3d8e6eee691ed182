#pragma once

#include "jobs/location/question.hpp"

namespace coppice::location {

/// Whether the sites keep their limit, each customer has an open one, and the cost is as stated. Prices, if
/// the result has them, must prove its `greedy_bound`.
std::optional<std::string> find_fault(const Question& question, const io::Result& result);

}  // namespace coppice::location
