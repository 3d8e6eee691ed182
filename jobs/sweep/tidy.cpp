#include "jobs/sweep/tidy.hpp"

#include <algorithm>

namespace coppice::sweep {
namespace {

/// Whether a segment is as good as a piece, from one end of it to the other.
bool can_replace(const Segment* segment, const Envelope::Piece& piece, const Noise& noise) {
  const Rational reach(noise.theta);
  if (segment == nullptr || segment->from > piece.from.at + reach || segment->to < piece.to.at - reach)
    return false;
  if (!piece.segment) return !segment->is_unbounded;
  if (segment->is_unbounded || piece.segment->is_unbounded)
    return segment->is_unbounded == piece.segment->is_unbounded;
  return std::ranges::all_of(std::array{&piece.from.at, &piece.to.at}, [&](const Rational* theta) {
    const Rational size = piece.segment->base.abs() + (piece.segment->slope * *theta).abs();
    return segment->cost_at(*theta) <= piece.segment->cost_at(*theta) + Rational(noise.relative_cost) * size;
  });
}

}  // namespace

Envelope tidied(const Envelope& envelope, const Noise& noise) {
  std::vector<Envelope::Piece> pieces;
  for (Envelope::Piece piece : envelope.pieces()) {
    if (!pieces.empty() && can_replace(pieces.back().segment.get(), piece, noise)) {
      pieces.back().to = piece.to;
      continue;
    }
    for (; !pieces.empty() && can_replace(piece.segment.get(), pieces.back(), noise); pieces.pop_back())
      piece.from = pieces.back().from;
    const Edge corner{piece.from.at, false};
    if (!pieces.empty() && piece.from.after && piece.segment && piece.segment->from <= corner.at &&
        can_replace(piece.segment.get(), {corner, piece.from, pieces.back().segment}, noise)) {
      piece.from = pieces.back().to = corner;
    }
    pieces.push_back(std::move(piece));
  }
  return Envelope(pieces);
}

}  // namespace coppice::sweep
