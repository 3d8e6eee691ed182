#pragma once

#include "jobs/expand/question.hpp"

namespace coppice::expand {

/// Adds `budget`, `spent`, `built`, `loads` and `flows`. All but the first are null without a solution.
void describe_design(const Question& question, const Best& best, io::Result& result);

std::vector<io::Figure> draw(const Question& question, const io::Result& result);

}  // namespace coppice::expand
