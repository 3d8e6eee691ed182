#include "jobs/sweep/rhs/survey.hpp"

#include <algorithm>
#include <cmath>

namespace coppice::sweep {

void Survey::add(const Prospect& prospect) {
  for (int at = std::min(static_cast<int>(prospect.low() * strips), strips - 1);
       at < strips && at <= prospect.high() * strips; ++at) {
    const double left = static_cast<double>(at) / strips;
    const double right = static_cast<double>(at + 1) / strips;
    const double low = std::max(left, prospect.low());
    const double high = std::min(right, prospect.high());
    const Line& line = prospect.line_at((low + high) / 2);
    Strip& strip = strips_[at];
    strip = {std::min(strip.low, low), std::max(strip.high, high), std::min(strip.left, line(left)),
             std::min(strip.right, line(right))};
  }
}

Envelope Survey::bounds(const Envelope& envelope, const Lattice* lattice,
                        const mip::Objective& objective) const {
  Targets targets(lattice, objective);
  targets.set(envelope);
  // Neighbours overlap once they are widened, so they take turns between two envelopes.
  std::array<std::vector<Envelope::Piece>, 2> turns;
  Envelope all;
  for (int at = 0; at < strips; ++at) {
    const Strip& strip = strips_[at];
    Prospect open;
    open.narrow(strip.low, strip.high);
    const bool is_unbounded = strip.left == -infinity;
    const Line line =
        Line::through(static_cast<double>(at) / strips, strip.left, (strip.right - strip.left) * strips);
    if (!is_unbounded) open.raise(line);
    if (!open.compare(targets.all()).is_alive) continue;

    const double slack = lattice != nullptr ? 1e-15 : resolution;
    Segment bound{Rational(std::max(open.low() - slack, 0.0)), Rational(std::min(open.high() + slack, 1.0))};
    bound.is_bound = true;
    bound.is_unbounded = is_unbounded;
    Envelope::Piece piece{{bound.from, false}, {bound.to, true}, nullptr};
    if (lattice != nullptr) {
      piece = {lattice->previous({bound.from, true}), lattice->next({bound.to, false}), nullptr};
      if (!is_unbounded)
        bound.base = Rational::decimal(objective.round_up(std::min(line(open.low()), line(open.high()))));
    } else if (!is_unbounded) {
      std::tie(bound.base, bound.slope) = std::pair(Rational(line.base), Rational(line.slope));
    }
    piece.segment = std::make_shared<const Segment>(std::move(bound));
    std::vector<Envelope::Piece>& turn = turns[at % 2];
    if (!turn.empty() && turn.back().to > piece.from) all.merge(Envelope(std::exchange(turn, {})));
    turn.push_back(std::move(piece));
  }
  for (const std::vector<Envelope::Piece>& turn : turns) all.merge(Envelope(turn));
  return all;
}

}  // namespace coppice::sweep
