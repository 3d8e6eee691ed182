#pragma once

#include "engine/model/linear_model.hpp"
#include "io/result/result.hpp"

namespace coppice::sensitivity {

// These read the model as its author wrote it, and share no logic with the solver. They throw
// std::runtime_error with what is wrong.

/// The solution stays feasible over each range, and each rival does take over at its end.
void check_ranges(const LinearModel& model, std::span<const double> optimum, const io::Result& result);
/// The group and the multipliers do give the dual bound.
void check_certificate(const LinearModel& model, const io::Result& result);

}  // namespace coppice::sensitivity
