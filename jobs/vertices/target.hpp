#pragma once

// For --optimize: the rows that the optimum needs, and no others.

#include "jobs/vertices/search.hpp"

namespace coppice::vertices {

/// Whether a point satisfies the rows that are left, and all limits.
class Judge {
 public:
  explicit Judge(const Polyhedron& polyhedron);

  [[nodiscard]] bool admits(const Integers& x, std::span<const int> left) const;
  /// The place in `left` of the row that x breaks the most, or else of one that counts in a limit which x
  /// exceeds, or else the last.
  [[nodiscard]] int objection(const Integers& x, std::span<const int> left) const;

 private:
  [[nodiscard]] std::vector<int> positives(const Integers& x) const;

  const Polyhedron& polyhedron_;
  std::vector<Form> forms_;
};

/// What to do next for the best vertex.
struct Aim {
  bool is_proved = false;
  std::optional<Cone::Row> cut{};  ///< a bound on the objective, to be added
  int place = 0;                   ///< otherwise the row, in State::left
};

/// Also brings the standing up to date. No row may cut a line any more.
Aim take_aim(const Polyhedron& polyhedron, const Judge& judge, State& state);

}  // namespace coppice::vertices
