// Operations on packed partitions. They treat all lanes of a word at once and have no branch, so the compiler
// can also spread several states over a vector register.

#include "engine/base/vectorise.hpp"
#include "jobs/reliability/frontier/encodings.hpp"

namespace coppice::reliability {
namespace {

using Word = std::uint64_t;

/// All ones if the condition holds.
inline Word all_if(bool condition) { return -static_cast<Word>(condition); }
inline Word choose(Word mask, Word chosen, Word otherwise) { return (chosen & mask) | (otherwise & ~mask); }

template <std::size_t Words, int Bits>
struct Kernel {
  using Shape = Partition<Words, Bits>;
  using Key = Shape::Key;
  static constexpr Word ones = (~Word{0} >> (64 - Shape::lanes * Bits)) / Shape::lane_mask;
  static constexpr Word tops = ones << (Bits - 1);
  static constexpr Word mark = Shape::mark;
  static constexpr Word failed = mark - 1;  // without marks, no lane equals it
  static constexpr Key identity = Shape::empty();

  /// A slot's place, worked out once for all states.
  struct Slot {
    explicit Slot(int slot)
        : number(static_cast<Word>(slot)), shift(static_cast<Word>(slot % Shape::lanes * Bits)) {
      mask[slot / Shape::lanes] = Shape::lane_mask << shift;
    }
    [[nodiscard]] Word get(const Key& key) const {
      Word bits = 0;
      for (std::size_t at = 0; at < Words; ++at) bits |= key[at] & mask[at];
      return bits >> shift;
    }
    void set(Key& key, Word value) const {
      for (std::size_t at = 0; at < Words; ++at) key[at] = choose(mask[at], value << shift, key[at]);
    }

    Word number;
    Word shift;
    Key mask{};
  };

  /// All bits of the lanes that hold the value.
  static Word lanes_with(Word word, Word value) {
    const Word difference = word ^ (value * ones);
    const Word zero = ~(((difference & (tops - ones)) + (tops - ones)) | difference) & tops;
    return zero | (zero - (zero >> (Bits - 1)));
  }

  static void unite(Key& key, const Slot& one, const Slot& other, Word may_succeed) {
    const Word a = one.get(key);
    const Word b = other.get(key);
    const Word joined = std::min(a & ~mark, b & ~mark) | ((a | b) & mark);
    const Word is_alive = mark == 0 ? ~Word{0} : all_if(a != failed) & all_if(b != failed);
    Word marks_outside = 0;
    for (std::size_t at = 0; at < Words; ++at) {
      const Word block = (lanes_with(key[at], a) | lanes_with(key[at], b)) & is_alive;
      marks_outside |= key[at] & tops & ~block;
      key[at] = choose(block, joined * ones, key[at]);
    }
    if constexpr (mark != 0)
      key[0] = choose(may_succeed & is_alive & all_if(marks_outside == 0), fate_works, key[0]);
  }

  /// If the slot was the last of a marked block, the state is decided.
  static void leave(Key& key, const Slot& slot, Word may_succeed, Word fresh) {
    const Word value = slot.get(key);
    Key rest{};
    Word any_rest = 0;
    Word least = 0;
    Word other_marks = 0;
    for (std::size_t at = 0; at < Words; ++at) {
      rest[at] = lanes_with(key[at], value) & ~slot.mask[at] & all_if(value != failed);
      const Word first_lane = (rest[at] & -rest[at]) * Shape::lane_mask;
      least |= first_lane & identity[at] & all_if(any_rest == 0);
      any_rest |= rest[at];
      other_marks |= key[at] & (mark * ones) & ~slot.mask[at];
    }
    const Word label = ((least * ones) >> ((Shape::lanes - 1) * Bits) & Shape::lane_mask) | (value & mark);
    for (std::size_t at = 0; at < Words; ++at) key[at] = choose(rest[at], label * ones, key[at]);
    slot.set(key, fresh);
    const Word closes = all_if(any_rest == 0) & (mark == 0 ? ~Word{0} : all_if((value & mark) != 0));
    key[0] = choose(closes, choose(may_succeed & all_if(other_marks == 0), fate_works, fate_fails), key[0]);
  }

  template <class Change>
  static void for_each(std::span<Key> keys, const Change change) {
    auto* const words = reinterpret_cast<Word*>(keys.data());
    const std::size_t count = keys.size();
    for (std::size_t state = 0; state < count; ++state) {
      Key key;
      for (std::size_t at = 0; at < Words; ++at) key[at] = words[Words * state + at];
      const Word first = key[0];
      change(key);
      key[0] = choose(all_if(is_decided(first)), first, key[0]);
      for (std::size_t at = 0; at < Words; ++at) words[Words * state + at] = key[at];
    }
  }

  static void apply(const Operation& operation, bool works, std::span<Key> keys) {
    const Slot slot(operation.slot);
    const Slot other(operation.other);
    const Word complete = all_if(operation.is_complete);
    // Without marks, every other slot in use holds a terminal.
    const Word may_close = complete & all_if(mark != 0 || operation.is_alone);
    const Word entering = slot.number | (operation.marked ? mark : 0);
    switch (operation.type) {
      case Operation::Type::enter:
        if (const Word value = works ? entering : failed; value != slot.number) {
          for_each(keys, [=](Key& key) { slot.set(key, value); });
        }
        break;
      case Operation::Type::link:
        if (works) for_each(keys, [=](Key& key) { unite(key, slot, other, complete); });
        break;
      case Operation::Type::leave:
        for_each(keys, [=](Key& key) { leave(key, slot, may_close & all_if(works), slot.number); });
        break;
      case Operation::Type::hand_over:
        if (!works) {
          for_each(keys, [=](Key& key) { leave(key, slot, may_close, entering); });
        } else if (mark != 0) {
          for_each(keys, [=](Key& key) { inherit(key, slot, entering); });
        }
        break;
      case Operation::Type::finish: for_each(keys, [](Key& key) { key[0] = fate_works; }); break;
    }
  }

  /// The new node joins the block of the one whose slot it takes, unless that one had failed.
  static void inherit(Key& key, const Slot& slot, Word entering) {
    const Word value = slot.get(key);
    slot.set(key, choose(all_if(value == failed), slot.number, value));
    const Word block = slot.get(key);
    for (std::size_t at = 0; at < Words; ++at)
      key[at] |= lanes_with(key[at], block) & ((entering & mark) * ones);
  }
};

FOR_EACH_PROCESSOR void apply_plain16(const Operation& operation, bool works, std::span<Plain16::Key> keys) {
  Kernel<1, 4>::apply(operation, works, keys);
}

FOR_EACH_PROCESSOR void apply_marked12(const Operation& operation, bool works,
                                       std::span<Marked12::Key> keys) {
  Kernel<1, 5>::apply(operation, works, keys);
}

FOR_EACH_PROCESSOR void apply_marked20(const Operation& operation, bool works,
                                       std::span<Marked20::Key> keys) {
  Kernel<2, 6>::apply(operation, works, keys);
}

FOR_EACH_PROCESSOR void apply_marked30(const Operation& operation, bool works,
                                       std::span<Marked30::Key> keys) {
  Kernel<3, 6>::apply(operation, works, keys);
}

}  // namespace

template <>
void Plain16::apply(const Operation& operation, bool works, std::span<Key> keys) {
  apply_plain16(operation, works, keys);
}

template <>
void Marked12::apply(const Operation& operation, bool works, std::span<Key> keys) {
  apply_marked12(operation, works, keys);
}

template <>
void Marked20::apply(const Operation& operation, bool works, std::span<Key> keys) {
  apply_marked20(operation, works, keys);
}

template <>
void Marked30::apply(const Operation& operation, bool works, std::span<Key> keys) {
  apply_marked30(operation, works, keys);
}

template <>
void Marked64::apply(const Operation& operation, bool works, std::span<Key> keys) {
  Kernel<8, 8>::apply(operation, works, keys);
}

}  // namespace coppice::reliability
