#pragma once

#include "jobs/mip/heuristics/heuristics.hpp"

namespace coppice::mip {

/// A short branch and cut on a part of the node's model. It offers what it finds to the node, and
/// notes its work and whether it came to the end in the attempt.
void search_part(Subproblem& node, Reduced part, Attempt& attempt);

}  // namespace coppice::mip
