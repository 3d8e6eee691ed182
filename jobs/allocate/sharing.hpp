#pragma once

#include <vector>

#include "engine/base/random.hpp"
#include "jobs/allocate/curves.hpp"
#include "jobs/optimum/chain.hpp"

namespace coppice::allocate {

/// Selects the budget's cheapest units, and for a sweep goes on with one unit at a time.
struct Sharing {
  static constexpr auto kind = "allocate/1";

  /// An item that may still get more units, up to `high` in all.
  struct Room {
    int item = 0;
    Count high = 0;

    static auto fields(auto& self) { return std::tie(self.item, self.high); }
  };

  struct State {
    std::vector<Count> units;  ///< an optimum for the budget less `left`
    Count left = 0;
    std::vector<Room> rooms;
    Random random{0};
    std::vector<Unit> heap;   ///< of the sweep: the items' next units
    std::vector<int> takers;  ///< the item of each unit that it has added

    static auto fields(auto& self) {
      return std::tie(self.units, self.left, self.rooms, self.random, self.heap, self.takers);
    }
  };

  Sharing() = default;
  explicit Sharing(const Question& question);

  /// The question must be feasible.
  static State first_state(const Question& question);
  bool step(State& state, const Pace& pace) const;

  Curves curves;
  Count steps = 0;            ///< of the sweep
  std::vector<Count> uppers;  ///< only for that

  static auto fields(auto& self) { return std::tie(self.curves, self.steps, self.uppers); }
};

}  // namespace coppice::allocate
