#pragma once

#include <string>

#include "io/result/result.hpp"

namespace coppice::sweep {

/// A sweep's result for people: one line for each step.
std::string summarise(const io::Result& result);

}  // namespace coppice::sweep
