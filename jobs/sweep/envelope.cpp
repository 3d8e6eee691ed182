#include "jobs/sweep/envelope.hpp"

#include <algorithm>

namespace coppice::sweep {
namespace {

using Piece = Envelope::Piece;
using SegmentPointer = std::shared_ptr<const Segment>;

void extend(std::vector<Piece>& pieces, const Edge& to, const SegmentPointer& segment) {
  if (!pieces.empty() && pieces.back().segment == segment) {
    pieces.back().to = to;
  } else if (Edge from = pieces.empty() ? Edge() : pieces.back().to; from < to) {
    pieces.push_back({std::move(from), to, segment});
  }
}

/// Among equal costs: a solution before a bound, and then the one that starts first or lasts longer, so that
/// a flat step is not cut in two without need.
bool wins_tie(const Segment& a, const Segment& b) {
  return std::tie(a.is_bound, a.from, b.to, a.first, a.last) <
         std::tie(b.is_bound, b.from, a.to, b.first, b.last);
}

/// Appends the lower of two segments between two edges, and returns whether `theirs` got any of it.
bool extend_by_lower(std::vector<Piece>& pieces, const Edge& from, const Edge& to, const SegmentPointer& ours,
                     const SegmentPointer& theirs) {
  bool takes_theirs = theirs && !ours;
  if (ours && theirs && ours != theirs) {
    int left = static_cast<int>(ours->is_unbounded) - static_cast<int>(theirs->is_unbounded);
    int right = left;
    if (!ours->is_unbounded && !theirs->is_unbounded) {
      left = (theirs->cost_at(from.at) - ours->cost_at(from.at)).sign();
      right = (theirs->cost_at(to.at) - ours->cost_at(to.at)).sign();
    }
    if (left * right < 0) {
      extend(pieces, {(theirs->base - ours->base) / (ours->slope - theirs->slope), false},
             left < 0 ? theirs : ours);
      extend(pieces, to, left < 0 ? ours : theirs);
      return true;
    }
    takes_theirs = left + right < 0 || (left + right == 0 && wins_tie(*theirs, *ours));
  }
  extend(pieces, to, takes_theirs ? theirs : ours);
  return takes_theirs;
}

}  // namespace

std::vector<double> Segment::solution_at(const Rational& theta) const {
  if (last.empty() || theta <= from) return first;
  if (theta >= to) return last;
  const auto share = static_cast<double>((theta - from) / (to - from));
  std::vector<double> solution = first;
  for (std::size_t column = 0; column < first.size(); ++column)
    solution[column] += share * (last[column] - first[column]);
  return solution;
}

void Segment::pass_through(const Rational& cost_at_from, const Rational& cost_at_to) {
  slope = from == to ? Rational() : (cost_at_to - cost_at_from) / (to - from);
  base = cost_at_from - slope * from;
}

Envelope::Envelope(const std::vector<Piece>& pieces) {
  for (const auto& [from, to, segment] : pieces) {
    extend(pieces_, from, nullptr);
    extend(pieces_, to, segment);
  }
  extend(pieces_, {1, true}, nullptr);
}

Envelope Envelope::of(std::vector<Segment> segments) {
  Envelope all;
  for (Segment& segment : segments) {
    Piece piece{{segment.from, false}, {segment.to, true}, nullptr};
    piece.segment = std::make_shared<const Segment>(std::move(segment));
    all.merge(Envelope({piece}));
  }
  return all;
}

bool Envelope::merge(const Envelope& other) {
  if (other.pieces_.size() == 1 && !other.pieces_.front().segment) return false;
  std::vector<Piece> merged;
  merged.reserve(pieces_.size() + other.pieces_.size());
  bool changed = false;
  auto theirs = other.pieces_.begin();
  for (auto ours = pieces_.begin(); ours != pieces_.end();) {
    const auto order = ours->to <=> theirs->to;
    changed |= extend_by_lower(merged, std::max(ours->from, theirs->from), order < 0 ? ours->to : theirs->to,
                               ours->segment, theirs->segment);
    if (order <= 0) ++ours;
    if (order >= 0) ++theirs;
  }
  pieces_ = std::move(merged);
  return changed;
}

const Piece& Envelope::piece_at(const Rational& theta) const {
  return *std::ranges::lower_bound(pieces_, Edge{theta, true}, {}, &Piece::to);
}

void Envelope::encode(Encoder& encoder) const {
  encoder(pieces_.size());
  for (const Piece& piece : pieces_) {
    encoder(piece.to, piece.segment != nullptr);
    if (piece.segment) encoder(*piece.segment);
  }
}

Envelope Envelope::decode(Decoder& decoder) {
  std::vector<Piece> pieces;
  std::size_t count = 0;
  for (decoder(count); count > 0; --count) {
    Edge to;
    bool has_segment = false;
    decoder(to, has_segment);
    const std::shared_ptr<Segment> segment = has_segment ? std::make_shared<Segment>() : nullptr;
    if (segment) decoder(*segment);
    if (to > Edge{1, true}) throw DecodeError();
    extend(pieces, to, segment);
  }
  return Envelope(pieces);
}

}  // namespace coppice::sweep
