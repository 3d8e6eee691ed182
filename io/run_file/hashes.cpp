#include "io/run_file/hashes.hpp"

#include <fmt/format.h>
#include <nettle/sha2.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <array>

#include "engine/base/vectorise.hpp"

namespace coppice::io {

std::string sha256(ByteView bytes) {
  sha256_ctx context{};
  sha256_init(&context);
  if (!bytes.empty()) sha256_update(&context, bytes.size(), bytes.data());
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_digest(&context, digest.size(), digest.data());
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

std::uint64_t quick_hash(ByteView bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

// The words are big-endian. The low half sums them, and the high half sums those running sums.
FOR_EACH_PROCESSOR std::uint32_t fletcher32(ByteView bytes) {
  constexpr std::size_t words_in_block = 256;  // so few that a block's sums fit 32 bits
  const auto word = [&](std::size_t at) { return std::uint32_t{bytes[2 * at]} << 8 | bytes[2 * at + 1]; };
  std::uint64_t low = 0;
  std::uint64_t high = 0;
  for (; bytes.size() >= 2 * words_in_block; bytes = bytes.subspan(2 * words_in_block)) {
    std::uint32_t sum = 0;
    std::uint32_t weighted = 0;
    for (std::uint32_t at = 0; at < words_in_block; ++at) {
      sum += word(at);
      weighted += word(at) * (std::uint32_t{words_in_block} - at);
    }
    high += words_in_block * low + weighted;
    low += sum;
  }
  for (std::size_t at = 0; at < bytes.size() / 2; ++at) high += low += word(at);
  if (bytes.size() % 2 != 0) high += low += std::uint32_t{bytes.back()} << 8;
  const auto folded = [](std::uint64_t sum) {
    return static_cast<std::uint32_t>(sum == 0 ? 0 : (sum - 1) % 65535 + 1);
  };
  return folded(high) << 16 | folded(low);
}

}  // namespace coppice::io
