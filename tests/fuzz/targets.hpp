#pragma once

#include <string>
#include <vector>

#include "engine/base/codec.hpp"

namespace coppice::test {

/// Each has a folder of inputs in tests/data/fuzz.
std::vector<std::string> fuzz_targets();
/// Returns the message with which the parser refuses the bytes, or nothing if it reads them. Any other
/// exception is a fault.
std::string feed(const std::string& target, ByteView bytes);

}  // namespace coppice::test
