#pragma once

#include <string>

#include "engine/model/linear_model.hpp"

namespace coppice::io {

/// Free MPS that read_mps() turns into the same model. Names must be distinct and without blanks, and no
/// row's lower side may be above its upper one.
std::string write_mps(const LinearModel& model);

}  // namespace coppice::io
