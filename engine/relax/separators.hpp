#pragma once

#include <cstdint>
#include <vector>

#include "engine/relax/lp.hpp"

namespace coppice {

/// Cgl's generators that keep no global state.
enum class CutFamily : std::uint8_t { gomory, flow_cover };

/// Cuts for a solved LP, valid within its bounds. It works on a copy, so families can run side by side.
/// Rows from `model_rows` on are earlier cuts, and `round` counts the earlier calls.
std::vector<Cut> separate(const Lp& lp, CutFamily family, int model_rows, int round);

}  // namespace coppice
