#include <algorithm>
#include <bit>
#include <utility>

#include "jobs/reliability/frontier/encodings.hpp"

namespace coppice::reliability {
namespace {

using Slots = std::uint16_t;

/// A slot that is reached or has failed is in no other set. Sets are closed: whoever reaches a member is one.
struct State {
  std::array<Slots, 14> reachers{};  ///< of each slot, without itself; so the first word is even, and no Fate
  Slots reached = 0;
  Slots failed = 0;
  std::array<Slots, 16>
      needs{};  ///< the source must reach one slot of each; descending, and none within another

  template <class Change>
  void change_sets(const Change& change) {
    for (Slots& set : reachers) set = static_cast<Slots>(change(set));
    for (Slots& set : needs) set = static_cast<Slots>(change(set));
  }

  void tidy_needs() {
    std::ranges::sort(needs, std::greater());  // a subset is the smaller number, so it comes later
    for (std::size_t at = 0; at < needs.size() && needs[at] != 0; ++at) {
      const auto implies_it = [&](Slots other) { return other != 0 && (other & ~needs[at]) == 0; };
      if (std::any_of(needs.begin() + static_cast<std::ptrdiff_t>(at) + 1, needs.end(), implies_it))
        needs[at] = 0;
    }
    std::ranges::sort(needs, std::greater());
  }

  void add_arc(int from, int to) {
    const unsigned tail = 1U << from;
    const unsigned head = 1U << to;
    if ((failed & (tail | head)) != 0 || (reached & head) != 0) return;
    const bool spreads = (reached & tail) != 0;
    const unsigned more = reachers[from] | tail;
    for (std::size_t slot = 0; slot < reachers.size(); ++slot) {
      if (((reachers[slot] | 1U << slot) & head) == 0) continue;
      reachers[slot] = static_cast<Slots>(spreads ? 0 : (reachers[slot] | more) & ~(1U << slot));
      if (spreads) reached = static_cast<Slots>(reached | 1U << slot);
    }
    for (Slots& need : needs) {
      if ((need & head) != 0) need = static_cast<Slots>(spreads ? 0 : need | more);
    }
  }

  /// Returns the fate, or 0.
  int apply(const Operation& operation, bool works) {
    const auto slot = static_cast<Slots>(1U << operation.slot);
    switch (operation.type) {
      case Operation::Type::enter:
        if (!works || operation.is_source) {
          (works ? reached : failed) |= slot;
        } else if (operation.marked && std::exchange(needs.back(), slot) != 0) {
          return fate_unknown;
        }
        break;
      case Operation::Type::link:
        if (!works) return 0;
        add_arc(operation.slot, operation.other);
        if (!operation.one_way) add_arc(operation.other, operation.slot);
        break;
      case Operation::Type::leave:
        if (std::ranges::count(needs, slot) > 0) return fate_fails;
        reachers[operation.slot] = 0;
        change_sets([&](Slots set) { return set & ~slot; });
        reached &= static_cast<Slots>(~slot);
        failed &= static_cast<Slots>(~slot);
        break;
      default: return fate_works;
    }
    tidy_needs();
    if (operation.type == Operation::Type::enter) return 0;
    if (operation.is_complete && needs[0] == 0) return fate_works;
    return operation.has_source && reached == 0 ? fate_fails : 0;
  }
};

}  // namespace

void Reachability::apply(const Operation& operation, bool works, std::span<Key> keys) {
  for (Key& key : keys) {
    if (is_decided(key[0])) continue;
    auto state = std::bit_cast<State>(key);
    const int fate = state.apply(operation, works);
    key = fate != 0 ? Key{static_cast<std::uint64_t>(fate)} : std::bit_cast<Key>(state);
  }
}

}  // namespace coppice::reliability
