#pragma once

#include <vector>

#include "jobs/allocate/sharing.hpp"

namespace coppice::allocate {

io::Result describe_infeasible(const Question& question);
/// Of a state at the end or on the way.
io::Result describe(const Question& question, const Sharing& sharing, const Sharing::State& state);
std::vector<io::Figure> draw(const io::Result& result);

/// What is wrong with a result. It takes time in proportion to the items and the steps of a sweep.
std::optional<std::string> find_fault(const Question& question, const io::Result& result);

}  // namespace coppice::allocate
