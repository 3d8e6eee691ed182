#pragma once

#include "engine/base/codec.hpp"
#include "io/result/result.hpp"

namespace coppice::io {

/// Unlike JSON, these bytes keep every type and every number that is not finite.
Bytes encode_result(const Result& result);
Result decode_result(ByteView bytes);

}  // namespace coppice::io
