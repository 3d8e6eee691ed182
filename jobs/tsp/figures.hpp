#pragma once

#include "io/report/figure.hpp"
#include "jobs/tsp/question.hpp"

namespace coppice::tsp {

std::vector<io::Figure> draw(const Question& question, const io::Result& result);

}  // namespace coppice::tsp
