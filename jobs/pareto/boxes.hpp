#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "jobs/pareto/answer.hpp"

namespace coppice::pareto {

/// A value for each objective, all minimised, in whole steps. The lead objective may be continuous instead.
using Costs = std::vector<double>;

/// Without a branch for each entry, since the outcome of one is a toss of a coin.
inline bool is_at_most(std::span<const double> one, std::span<const double> other) {
  bool holds = true;
  for (std::size_t at = 0; at < one.size(); ++at) holds &= one[at] <= other[at];
  return holds;
}

/// No solution is under `least` on the axis and within the limits on the others.
struct AxisProof {
  int axis = 0;
  Costs limits;
  double least = 0;

  [[nodiscard]] bool spans(std::span<const double> corner) const;
  [[nodiscard]] bool closes(std::span<const double> corner) const {
    return (corner[axis] < least || least == infinity) && spans(corner);
  }
  static auto fields(auto& self) { return std::tie(self.axis, self.limits, self.least); }
};

/// The points so far, and where others can be: each box holds what is at most its corner. Their union is all
/// that no point dominates and no proof has emptied (Klamroth, Lacour and Vanderpooten).
class Boxes {
 public:
  enum class State : std::uint8_t { waiting, taken, needs_solve };

  Boxes() = default;
  /// Values of a continuous objective that nearly agree are one.
  Boxes(const Costs& corner, int continuous);

  [[nodiscard]] int count() const { return count_of(states_); }
  [[nodiscard]] std::span<const double> corner(int box) const { return line(corners_, box); }
  [[nodiscard]] State state(int box) const { return states_[box]; }
  /// If a box with that corner is still open.
  void set_state(std::span<const double> corner, State state);

  [[nodiscard]] int points() const { return count_of(choices_); }
  [[nodiscard]] std::span<const double> point(int at) const { return line(points_, at); }
  [[nodiscard]] const Choice& choice(int at) const { return choices_[at]; }

  /// How many corners add_point() has looked at, at most, since the last call.
  double take_work() { return std::exchange(work_, 0); }
  /// Keeps the point if it lies in a box. Returns whether it took the place of one with the same value on the
  /// axis.
  bool add_point(const Costs& costs, Choice choice, int axis = 0);
  // A proof must come after the points that were found with it.
  void add_proof(AxisProof proof);
  /// Every nondominated point whose weighted sum is at most the level has been added.
  void add_proof(const Costs& weights, double level);

  static auto fields(auto& self) {
    return std::tie(self.size_, self.continuous_, self.corners_, self.states_, self.points_, self.choices_,
                    self.axis_proofs_, self.slabs_);
  }

 private:
  [[nodiscard]] std::span<const double> line(const std::vector<double>& lines, int at) const {
    return {lines.data() + std::ptrdiff_t{at} * size_, static_cast<std::size_t>(size_)};
  }
  /// The greatest value that counts as less.
  [[nodiscard]] double below(int axis, double value) const;
  [[nodiscard]] bool is_empty(std::span<const double> corner) const;
  void remove_box(int box);
  void split(const std::vector<Costs>& corners, const Costs& costs, int axis);

  int size_ = 0;
  int continuous_ = -1;
  std::vector<double> corners_;
  std::vector<State> states_;
  std::vector<double> points_;
  std::vector<Choice> choices_;
  std::vector<AxisProof> axis_proofs_;
  std::vector<double> slabs_;  ///< the weights and then the level of each
  double work_ = 0;
};

}  // namespace coppice::pareto
