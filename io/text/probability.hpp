#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/model/network.hpp"
#include "engine/model/scaled.hpp"

namespace coppice::io {

/// A number from 0 to 1, or a percentage. The other half is taken from the decimal digits, so that of
/// 0.999999999999 is exactly 1e-12. One that is too small for a double is refused.
std::optional<Probability> parse_probability(std::string_view text);
/// Of the shortest decimal that gives this number.
Probability probability_of(double works);

/// In decimal, also beyond the range of a double: 1.2e-1506.
std::string format_scaled(Scaled number);

}  // namespace coppice::io
