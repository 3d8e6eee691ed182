#pragma once

// The packed states. Each encoding has the state in which all slots are empty, and applies an operation to a
// whole array of states.

#include <cstdint>
#include <span>

#include "engine/search/state_table.hpp"
#include "jobs/reliability/frontier/program.hpp"

namespace coppice::reliability {

/// A state whose first word is one of these is decided. No encoding uses them for anything else.
enum Fate : std::uint8_t { fate_fails = 1, fate_works = 3, fate_unknown = 5 };

constexpr bool is_decided(std::uint64_t first_word) { return (first_word | 6) == 7; }

/// A partition of the slots, with `Bits` bits for each. They hold the least slot of its block, which makes
/// the form canonical without any renumbering. From 5 bits on, the top bit marks the blocks that hold a
/// terminal, and the greatest label stands for a node that has failed.
template <std::size_t WordCount, int Bits>
struct Partition {
  static constexpr std::size_t words = WordCount;
  static constexpr int lanes = 64 / Bits;  ///< slots in a word
  static constexpr std::uint64_t lane_mask = (1U << Bits) - 1;
  static constexpr std::uint64_t mark = Bits > 4 ? 1U << (Bits - 1) : 0;
  using Key = StateKey<WordCount>;

  static constexpr Key empty() {
    Key key{};
    for (std::size_t slot = 0; slot < words * lanes; ++slot)
      key[slot / lanes] |= slot << (slot % lanes * Bits);
    return key;
  }
  static std::uint64_t lane(const Key& key, int slot) {
    return key[words == 1 ? 0 : slot / lanes] >> (slot % lanes * Bits) & lane_mask;
  }
  static void apply(const Operation& operation, bool works, std::span<Key> keys);
};

using Plain16 = Partition<1, 4>;
using Marked12 = Partition<1, 5>;
using Marked20 = Partition<2, 6>;
using Marked30 = Partition<3, 6>;
using Marked64 = Partition<8, 8>;

template <>
void Plain16::apply(const Operation& operation, bool works, std::span<Key> keys);
template <>
void Marked12::apply(const Operation& operation, bool works, std::span<Key> keys);
template <>
void Marked20::apply(const Operation& operation, bool works, std::span<Key> keys);
template <>
void Marked30::apply(const Operation& operation, bool works, std::span<Key> keys);
template <>
void Marked64::apply(const Operation& operation, bool works, std::span<Key> keys);

/// For one-way links: which slots the source reaches, which of the others reach each other, and for each
/// terminal that is still waiting, the slots that reach it. A state with more than 16 such sets becomes
/// unknown.
struct Reachability {
  static constexpr std::size_t words = 8;
  using Key = StateKey<words>;

  static constexpr Key empty() { return {}; }
  static void apply(const Operation& operation, bool works, std::span<Key> keys);
};

}  // namespace coppice::reliability
