#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "io/result/result.hpp"

namespace coppice {

/// For checkers, which may throw their fault; see Job::check().
inline void require(bool holds, std::string_view fault) {
  if (!holds) throw std::runtime_error(std::string(fault));
}

/// For checkers: what is wrong with a result's status, objective and bound, given what its solution costs.
std::optional<std::string> fault_in_claims(const io::Result& result, std::optional<double> cost);

}  // namespace coppice
