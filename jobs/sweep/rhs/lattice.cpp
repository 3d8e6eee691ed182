#include "jobs/sweep/rhs/lattice.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/decimals.hpp"

namespace coppice::sweep {

Lattice::Lattice(const Family& family) : family_(family), indicators_(family.changes.size()) {
  const LinearModel& model = family.model;
  for (const Indicator& indicator : model.indicators) indicators_[indicator.row] = &indicator;
  for (int row = 0; row < model.row_count(); ++row) {
    if (family.changes[row] == 0) continue;
    const Rational spacing = family.measure(row) / family.changes[row].abs();
    for (const auto& [sign, limit] :
         {std::pair(1, model.row_upper[row]), std::pair(-1, -model.row_lower[row])}) {
      if (std::isinf(limit)) continue;
      const Rational side = Rational::decimal(limit);
      const Rational change = sign * family.changes[row];
      sides_.push_back({row, sign, side, change, spacing, -side / change});
    }
  }
}

std::optional<Segment> Lattice::segment_of(std::span<const double> point) const {
  Segment segment;
  for (const Side& side : sides_) {
    const Indicator* indicator = indicators_[side.row];
    if (indicator != nullptr && (point[indicator->column] == 1) != indicator->when) continue;
    const Rational theta =
        (side.sign * decimal_dot(family_.terms(side.row), point) - side.side) / side.change;
    if (side.change > 0) segment.from = std::max(segment.from, theta);
    if (side.change < 0) segment.to = std::min(segment.to, theta);
    if (segment.from > segment.to) return {};
  }
  segment.base = decimal_cost(family_.model, point);
  segment.first.assign(point.begin(), point.end());
  return segment;
}

// A side that loosens lets a point in at its edge, which so lies before that theta. One that tightens has its
// edges after.

Edge Lattice::previous(const Edge& edge) const {
  Edge nearest;
  for (const Side& side : sides_) {
    Edge candidate{side.origin + side.spacing * ((edge.at - side.origin) / side.spacing).floor(),
                   side.change < 0};
    if (candidate >= edge) candidate.at += -side.spacing;
    nearest = std::max(nearest, candidate);
  }
  return nearest;
}

Edge Lattice::next(const Edge& edge) const {
  Edge nearest{1, true};
  for (const Side& side : sides_) {
    Edge candidate{side.origin + side.spacing * ((edge.at - side.origin) / side.spacing).ceil(),
                   side.change < 0};
    if (candidate <= edge) candidate.at += side.spacing;
    nearest = std::min(nearest, candidate);
  }
  return nearest;
}

double Lattice::representative(const Edge& from, const Edge& to) {
  if (!from.after) return static_cast<double>(from.at);
  return static_cast<double>(to.after ? to.at : (from.at + to.at) / 2);
}

}  // namespace coppice::sweep
