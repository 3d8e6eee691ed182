#pragma once

#include <compare>
#include <memory>
#include <vector>

#include "engine/model/rational.hpp"

namespace coppice::sweep {

/// A place between values of theta: just before `at`, or just after it. The closed interval [a, b] runs from
/// before a to after b.
struct Edge {
  Rational at;
  bool after = false;

  auto operator<=>(const Edge&) const = default;
  static auto fields(auto& self) { return std::tie(self.at, self.after); }
};

/// A solution that is feasible on a closed interval of theta, where it moves along a line and so does its
/// cost.
struct Segment {
  Rational from = 0;
  Rational to = 1;
  Rational base{};  ///< the cost at theta = 0, as a minimisation
  Rational slope{};
  bool is_unbounded = false;    ///< the cost is minus infinity
  bool is_bound = false;        ///< it is no solution, only what an unfinished search might still reach
  std::vector<double> first{};  ///< the solution at `from`
  std::vector<double> last{};   ///< at `to`; empty if it is the same

  [[nodiscard]] Rational cost_at(const Rational& theta) const { return base + slope * theta; }
  [[nodiscard]] std::vector<double> solution_at(const Rational& theta) const;
  /// Sets base and slope.
  void pass_through(const Rational& cost_at_from, const Rational& cost_at_to);

  static auto fields(auto& self) {
    return std::tie(self.from, self.to, self.base, self.slope, self.is_unbounded, self.is_bound, self.first,
                    self.last);
  }
};

/// The least cost of some segments at each theta in [0, 1], in exact arithmetic. Merging is idempotent, and
/// its costs do not depend on the order.
class Envelope {
 public:
  struct Piece {
    Edge from;
    Edge to;
    std::shared_ptr<const Segment> segment;  ///< null where there is none
  };

  Envelope() : pieces_{{{0, false}, {1, true}, nullptr}} {}
  /// The pieces must be in order and not overlap. There may be room between them.
  explicit Envelope(const std::vector<Piece>& pieces);
  /// Each on its own interval.
  static Envelope of(std::vector<Segment> segments);

  /// Returns whether anything changed.
  bool merge(const Envelope& other);
  /// In order, with no room between them.
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }
  [[nodiscard]] const Piece& piece_at(const Rational& theta) const;

  void encode(Encoder& encoder) const;
  static Envelope decode(Decoder& decoder);

 private:
  std::vector<Piece> pieces_;
};

}  // namespace coppice::sweep
