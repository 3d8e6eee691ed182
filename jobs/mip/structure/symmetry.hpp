#pragma once

#include <vector>

#include "engine/model/linear_model.hpp"

namespace coppice::mip {

/// Orbits of integer columns under permutations that map the model onto itself, as far as a budget finds
/// them. The permutations of each keep the earlier orbits, and their first columns, in place. So some optimal
/// solution has in each orbit its largest value at the first column (Schreier-Sims cuts; Liberti and
/// Ostrowski).
std::vector<std::vector<int>> find_orbit_chain(const Milp& model);

}  // namespace coppice::mip
