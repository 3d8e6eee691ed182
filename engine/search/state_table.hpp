#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace coppice {

template <std::size_t Words>
using StateKey = std::array<std::uint64_t, Words>;

/// A number in [0, range), which is independent of those for other salts.
template <std::size_t Words>
inline std::uint32_t hash_into(const std::uint64_t* key, std::uint64_t salt, std::uint32_t range) {
  std::uint64_t hash = salt * 0xbf58476d1ce4e5b9;
  for (std::size_t word = 0; word < Words; ++word) {
    hash = (hash ^ key[word]) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  }
  return static_cast<std::uint32_t>(((hash * 0xd6e8feb86659fd93 >> 32) * range) >> 32);
}

/// Merges equal states: it numbers the distinct keys in the order in which they come. The table is flat, with
/// linear probing, and holds only those numbers, so that a shard's table stays in the cache.
template <std::size_t Words>
class StateTable {
 public:
  using Key = StateKey<Words>;

  /// Empties it, and makes room for that many distinct keys.
  void reset(std::size_t most) {
    slots_.assign(4 * most + 16, 0);
    if (keys_.size() < most + 2) keys_.resize(most + 2);
    size_ = 0;
  }

  /// Writes the number of each key.
  void merge(std::span<const Key> keys, std::uint32_t* numbers) {
    constexpr std::size_t lookahead = 16;
    const auto range = static_cast<std::uint32_t>(slots_.size());
    for (std::size_t at = 0; at < keys.size(); ++at)
      numbers[at] = hash_into<Words>(keys[at].data(), 1, range);
    std::uint32_t* const slots = slots_.data();
    Key* const known = keys_.data();
    std::uint32_t size = size_;
    for (std::size_t at = 0; at < keys.size(); ++at) {
      __builtin_prefetch(slots + numbers[std::min(at + lookahead, keys.size() - 1)]);
      const Key key = keys[at];
      std::uint32_t place = numbers[at];
      std::uint32_t found = slots[place];
      // One test ends the probe for a hit and for a miss alike, so the processor need not guess which it is.
      while (std::min<std::uint64_t>(found, difference(known[found], key)) != 0) [[unlikely]] {
        place = place + 1 == range ? 0 : place + 1;
        found = slots[place];
      }
      const std::uint32_t is_new = found == 0 ? 1 : 0;
      known[size + 1] = key;
      size += is_new;
      slots[place] = found + is_new * size;
      numbers[at] = found + is_new * size - 1;
    }
    size_ = size;
  }

  /// By number. They may be changed once the merging is over.
  std::span<Key> keys() { return {keys_.data() + 1, size_}; }

 private:
  static std::uint64_t difference(const Key& one, const Key& other) {
    std::uint64_t bits = 0;
    for (std::size_t word = 0; word < Words; ++word) bits |= one[word] ^ other[word];
    return bits;
  }

  std::vector<std::uint32_t> slots_;  ///< a key's number plus 1, or 0
  std::vector<Key> keys_{Key{}};
  std::uint32_t size_ = 0;
};

}  // namespace coppice
