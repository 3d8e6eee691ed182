#pragma once

// The frontier method takes the nodes in some order. The frontier is those taken that still have a link to
// come, and each of them has a slot. A state says how the working links so far join the slots, and equal
// states merge. A program is this sweep spelled out as operations on slots.

#include <cstdint>
#include <span>
#include <vector>

#include "jobs/reliability/piece.hpp"

namespace coppice::reliability {

struct Operation {
  enum class Type : std::uint8_t {
    enter,      ///< a node takes the empty slot; if it is random, it may fail
    link,       ///< from the slot to the other
    leave,      ///< if it is random, "works" means that all nodes still to come fail
    hand_over,  ///< a node's last link leads to a new node, which takes its slot
    finish,     ///< whatever is left works
  };

  Type type = Type::enter;
  int slot = 0;
  int other = 0;
  bool marked = false;     ///< the new node must be connected
  bool is_source = false;  ///< the new node is
  bool one_way = false;
  bool has_source = false;   ///< the source has entered
  bool is_complete = false;  ///< all terminals have entered; for a hand-over, before its new node
  bool is_alone = false;     ///< no other slot is in use
  Odds odds;                 ///< empty unless the operation is random
  int origin = -1;           ///< of its link

  static auto fields(auto& self) {
    return std::tie(self.type, self.slot, self.other, self.marked, self.is_source, self.one_way,
                    self.has_source, self.is_complete, self.is_alone, self.odds, self.origin);
  }
};

/// One layer. Its outcomes are numbered by bits: the first random operation works if bit 0 is set.
struct Step {
  static constexpr int most_random = 2;

  std::vector<Operation> operations;

  [[nodiscard]] int random_operations() const;
  static auto fields(auto& self) { return std::tie(self.operations); }
};

/// How a state is stored.
enum class Encoding : std::uint8_t {
  plain16,     ///< 64 bits; every node is a terminal
  marked12,    ///< 64 bits
  marked20,    ///< 128 bits
  marked30,    ///< 192 bits
  marked64,    ///< 512 bits
  directed14,  ///< 512 bits
  none,        ///< the frontier is too wide
};

struct Program {
  Encoding encoding = Encoding::none;
  int slots = 0;
  std::vector<Step> steps;

  static auto fields(auto& self) { return std::tie(self.encoding, self.slots, self.steps); }
};

Program compile(const Piece& piece, std::span<const int> order, std::size_t scenarios);

}  // namespace coppice::reliability
