#pragma once

// The steps of decode_text().

#include <optional>
#include <string>

#include "io/text/text.hpp"

namespace coppice::io {

/// Unchanged if the file is not compressed.
std::string gunzip(const InputFile& file);
/// Makes the content UTF-8 without a byte-order mark. `encoding` is empty, or a name that iconv knows.
void recode(Text& text, const std::string& encoding, const Warn& warn);

int line_at(std::string_view text, std::size_t position);

}  // namespace coppice::io
