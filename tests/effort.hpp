#pragma once

#include <cstdint>
#include <string>

#include "engine/schedule/host.hpp"

namespace coppice::test {

/// COPPICE_EFFORT multiplies the number of random cases.
inline std::uint64_t effort() { return std::stoull(environment_variable("COPPICE_EFFORT").value_or("1")); }

}  // namespace coppice::test
