#pragma once

#include <string>

#include "io/result/result.hpp"

namespace coppice::sensitivity {

/// The ranges for people.
std::string summarise(const io::Result& result);
/// The ranges of costs, rows and entries in one table.
io::Table all_ranges(const io::Result& result);

}  // namespace coppice::sensitivity
