#pragma once

// Names and numbers as people type them into the cells of a table.

#include <optional>
#include <string>
#include <string_view>

namespace coppice::io {

/// With each accent joined to its letter, as most systems write it and macOS does not.
std::string composed(std::string_view name);
/// In one letter case, for any script.
std::string folded(std::string_view name);

/// It may have a decimal comma, a typographic minus, a percent sign, and marks between its thousands if these
/// cannot be a decimal mark. For a number that leaves a doubt, see doubt_about_thousands().
std::optional<double> parse_cell(std::string_view cell);

}  // namespace coppice::io
