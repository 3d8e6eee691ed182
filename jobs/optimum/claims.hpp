#pragma once

#include <optional>
#include <string>

#include "io/result/result.hpp"

namespace coppice {

/// For checkers: what is wrong with a result's status, objective and bound, given what its solution costs.
std::optional<std::string> fault_in_claims(const io::Result& result, std::optional<double> cost);

}  // namespace coppice
