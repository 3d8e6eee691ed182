#pragma once

// The solution format of MIPLIB: "=obj= VALUE" or "=infeas=", then "NAME VALUE" for each nonzero column.

#include <optional>
#include <string>
#include <vector>

#include "io/result/result.hpp"
#include "io/text/text.hpp"

namespace coppice::io {

/// A value for each of the names; 0 for those that the file leaves out.
std::vector<double> read_solution(const Text& text, const std::vector<std::string>& names);

std::string solution_text(double objective, const NamedValues& values);
inline constexpr const char* infeasible_solution_text = "=infeas=\n";

}  // namespace coppice::io
