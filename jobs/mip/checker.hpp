#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/model/linear_model.hpp"

namespace coppice::mip {

/// What is wrong with the point as a solution of the model, if anything. It reads the model as its author
/// wrote it and shares no logic with the solver.
///
/// Integers must be exactly whole. Rows and bounds may be off by 1e-6, plus the rounding error of large
/// terms.
std::optional<std::string> find_violation(const LinearModel& model, std::span<const double> point);

}  // namespace coppice::mip
