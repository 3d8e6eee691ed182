#pragma once

#include <span>
#include <vector>

#include "engine/relax/lp.hpp"

namespace coppice::mip {

/// Propagates both sides of the fractional columns through the first `rows` rows. A side that fails gives a
/// bound. On a column with two values, each bound that a side implies gives a cut, and so does each row that
/// it leaves slack.
std::vector<Cut> separate_by_probing(const Milp& model, std::span<const double> point, int rows);

}  // namespace coppice::mip
