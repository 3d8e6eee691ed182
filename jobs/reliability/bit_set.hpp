#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace coppice::reliability {

template <std::size_t Words>
struct BitSet {
  std::array<std::uint64_t, Words> words{};

  [[nodiscard]] bool has(int member) const { return (word(member) >> (member & 63) & 1) != 0; }
  void add(int member) { words[Words == 1 ? 0 : member >> 6] |= std::uint64_t{1} << (member & 63); }

  /// Removes and returns the least member, or returns -1.
  int take_first() {
    for (std::size_t at = 0; at < Words; ++at) {
      if (words[at] == 0) continue;
      const int first = static_cast<int>(64 * at) + std::countr_zero(words[at]);
      words[at] &= words[at] - 1;
      return first;
    }
    return -1;
  }
  void add_all(const BitSet& more) {
    for (std::size_t at = 0; at < Words; ++at) words[at] |= more.words[at];
  }
  [[nodiscard]] BitSet without(const BitSet& other) const {
    BitSet rest;
    for (std::size_t at = 0; at < Words; ++at) rest.words[at] = words[at] & ~other.words[at];
    return rest;
  }

 private:
  [[nodiscard]] std::uint64_t word(int member) const { return words[Words == 1 ? 0 : member >> 6]; }
};

}  // namespace coppice::reliability
