#pragma once

#include <cstdint>
#include <string>

#include "engine/base/codec.hpp"

namespace coppice::io {

/// As sha256sum prints it.
std::string sha256(ByteView bytes);
/// XXH3 with 64 bits, which keeps up with memory. The seed may be the hash of the bytes before.
std::uint64_t quick_hash(ByteView bytes, std::uint64_t seed = 0);
/// The checksum of HDF5's filter, for up to 32 MB, in vector instructions.
std::uint32_t fletcher32(ByteView bytes);

}  // namespace coppice::io
