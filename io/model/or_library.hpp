#pragma once

// The OR-Library's files of set partitioning and multi-dimensional knapsack problems.

#include <string_view>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "io/text/text.hpp"

namespace coppice::io {

/// Whether it starts with a number, or is a collection of knapsacks with prose in front.
bool looks_like_or_library(const Text& text);

/// All problems of the file. `format` is "setpart", "mknap" or "mknap2"; if empty, the content decides.
std::vector<LinearModel> read_or_library(const Text& text, std::string_view format);

}  // namespace coppice::io
