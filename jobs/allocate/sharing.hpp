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

  /// Puts the items at their lower bounds, unless the state has its units. It starts without, to travel
  /// light.
  void unfold(State& state) const;
  bool step(State& state, const Pace& pace) const;

  Curves curves;
  std::vector<double> lowers;
  std::vector<double> uppers;
  Count spare = 0;  ///< the budget beyond the lower bounds
  Count steps = 0;  ///< of the sweep

  [[nodiscard]] Count upper(int item) const { return static_cast<Count>(uppers[item]); }
  static auto fields(auto& self) {
    return std::tie(self.curves, self.lowers, self.uppers, self.spare, self.steps);
  }
};

}  // namespace coppice::allocate
