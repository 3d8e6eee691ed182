#pragma once

#include <string>

#include "io/report/figure.hpp"
#include "io/result/result.hpp"

namespace coppice::sweep {

/// A sweep's result for people: one line for each step.
std::string summarise(const io::Result& result);
/// The value function.
std::vector<io::Figure> draw(const io::Result& result);

}  // namespace coppice::sweep
