#pragma once

#include <span>

#include "engine/model/linear_model.hpp"

namespace coppice::mip {

/// The model as a minimisation over rows, integers and sets alone. Its first columns are the model's.
///
/// Semi-continuous columns and indicator rows become big-M rows where the bounds give a small M, and sets
/// of type 1 otherwise, so no arbitrary large number enters.
Milp formulate(const LinearModel& model);

/// The LP that is left when all discrete choices are made as in the point: integers, which columns of a set
/// or semi-continuous columns are zero, and which indicator rows hold. It has the model's columns.
Milp continuous_part(const LinearModel& model, std::span<const double> point);

}  // namespace coppice::mip
