#pragma once

#include <optional>
#include <string_view>

#include "engine/model/linear_model.hpp"
#include "io/text/text.hpp"

namespace coppice::io {

/// Reads any of the formats in docs/formats.md. If `format` is empty, the content decides. `problem` counts
/// from 1. Throws InputError on anything that is malformed, truncated or not supported.
LinearModel read_model(const Text& text, std::string_view format, const Warn& warn,
                       std::optional<std::uint64_t> problem = {});
/// Throws InputError if it is none of those.
void check_model_format(std::string_view format);

LinearModel read_lp(const Text& text);

enum class MpsLayout : std::uint8_t { free, fixed };
LinearModel read_mps(const Text& text, MpsLayout layout, const Warn& warn);

}  // namespace coppice::io
