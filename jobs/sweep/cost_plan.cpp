// The plan of a sweep of the costs. Each solution is a line in theta, and the optimum is the least of all
// lines. So it is concave, and the envelope of the known lines is the optimum as soon as it is so at each of
// its corners (Eisner and Severance). The corners are solved side by side, and a better solution makes two
// new ones.

#include <algorithm>
#include <cmath>

#include "engine/model/decimals.hpp"
#include "engine/search/subplans.hpp"
#include "jobs/mip/query.hpp"
#include "jobs/sweep/steps.hpp"
#include "jobs/sweep/sweep_job.hpp"

namespace coppice::sweep {
namespace {

using Status = mip::Query::Status;

struct Corner {
  Rational theta;
  mip::Query query;

  std::optional<SearchStart> hear(const SearchState& finished) { return query.hear(finished); }
  static auto fields(auto& self) { return std::tie(self.theta, self.query); }
};

/// What is known at a theta for which a solve was started.
struct Visited {
  Rational theta;
  Status status = Status::open;
  double bound = -infinity;  ///< while it is open

  static auto fields(auto& self) { return std::tie(self.theta, self.status, self.bound); }
};

/// The least concave function over the points, which ascend in theta, and minus infinity beyond them.
Envelope chords_through(const std::vector<std::pair<Rational, Rational>>& points) {
  std::vector<Segment> chords;
  for (const auto& [theta, cost] : points) {
    while (chords.size() > 1 && chords.back().cost_at(theta) <= cost) chords.pop_back();
    Segment chord{chords.empty() ? theta : chords.back().to, theta};
    chord.pass_through(chords.empty() ? cost : chords.back().cost_at(chord.from), cost);
    chord.is_bound = true;
    chords.push_back(std::move(chord));
  }
  Envelope bounds = Envelope::of(std::move(chords));
  std::vector<Envelope::Piece> pieces = bounds.pieces();
  const auto unknown = std::make_shared<const Segment>(Segment{.is_unbounded = true, .is_bound = true});
  for (Envelope::Piece& piece : pieces) piece.segment = piece.segment ? piece.segment : unknown;
  return Envelope(pieces);
}

class CostSweep final : public SweepJob {
 public:
  CostSweep(LinearModel loaded, Direction moves, const JobRequest& request)
      : SweepJob(std::move(loaded), std::move(moves)),
        is_pure_(std::ranges::count(model().integer, 0) == 0),
        workers_(request.workers),
        seed_(request.options.count("seed").value_or(0)) {
    const int sign = model().maximize ? -1 : 1;
    for (int column = 0; column < model().column_count(); ++column) {
      costs_.push_back(sign * Rational::decimal(model().cost[column]));
      changes_.push_back(sign * direction().cost[column]);
    }
    offset_ = sign * Rational::decimal(model().offset);
  }

  std::vector<SearchStart> begin() override { return with_new_corners({}); }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    std::vector<SearchStart> starts;
    if (const std::optional<Corner> ended = corners_.hear(finished, starts))
      take(ended->theta, ended->query.answer(), known_);
    return with_new_corners(std::move(starts));
  }

  [[nodiscard]] Bytes save() const override { return encode(known_, corners_); }
  void restore(ByteView saved) override { Decoder{saved}(known_, corners_); }

  [[nodiscard]] Gauge gauge(std::span<const SearchState> open) const override {
    return gauge_at_zero(model(), standing(open));
  }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    return report_steps(model(), direction(), standing(open));
  }

 private:
  struct Known {
    Envelope envelope;
    std::vector<Visited> visited;  ///< by theta

    [[nodiscard]] bool is_infeasible() const {
      return std::ranges::count(visited, Status::infeasible, &Visited::status) > 0;
    }
    static auto fields(auto& self) { return std::tie(self.envelope, self.visited); }
  };

  std::vector<SearchStart> with_new_corners(std::vector<SearchStart> starts) {
    if (known_.is_infeasible()) return starts;
    for (const auto& [from, to, segment] : known_.envelope.pieces()) {
      if (segment && segment->is_unbounded) continue;
      for (const Rational* theta : {&from.at, &to.at}) {
        const auto place = std::ranges::lower_bound(known_.visited, *theta, {}, &Visited::theta);
        if (!corners_.has_room(workers_()) || (place != known_.visited.end() && place->theta == *theta))
          continue;
        known_.visited.insert(place, {*theta});
        std::vector<Rational> costs = costs_;
        for (std::size_t column = 0; column < costs.size(); ++column)
          costs[column] += *theta * changes_[column];
        Corner corner{*theta, {}};
        SearchStart first = corner.query.begin(
            model(), costs, {segment ? &segment->first : nullptr, segment ? 1U : 0U}, seed_);
        starts.push_back(corners_.add(std::move(corner), std::move(first)));
      }
    }
    return starts;
  }

  void take(const Rational& theta, const mip::Query::Answer& answer, Known& known) const {
    Visited& visited = *std::ranges::lower_bound(known.visited, theta, {}, &Visited::theta);
    visited = {theta, answer.status, answer.bound};
    if (answer.point.empty()) return;
    Segment line{0, 1, offset_ + exact_dot(costs_, answer.point), exact_dot(changes_, answer.point)};
    line.first = answer.point;
    if (is_gain(line, theta, known.envelope)) known.envelope.merge(Envelope::of({line}));
    if (answer.status != Status::unbounded) return;
    const Envelope::Piece range = range_of_ray(answer.ray, std::move(line));
    if (range.from <= Edge{theta, false} && range.to >= Edge{theta, true}) {
      known.envelope.merge(Envelope({range}));
    } else {
      visited.status = Status::open;
    }
  }

  /// With continuous columns, a gain within the tolerance is the same vertex with other rounding errors.
  [[nodiscard]] bool is_gain(const Segment& line, const Rational& theta, const Envelope& envelope) const {
    const Segment* best = envelope.piece_at(theta).segment.get();
    if (best == nullptr || best->is_unbounded) return true;
    const Rational cost = line.cost_at(theta);
    double size = 0;
    for (int column = 0; column < model().column_count() && !is_pure_; ++column)
      size +=
          std::abs(static_cast<double>(costs_[column].abs() + changes_[column].abs()) * line.first[column]);
    return best->cost_at(theta) - cost > Rational(1e-11 * size);
  }

  /// Where the ray lowers the cost.
  [[nodiscard]] Envelope::Piece range_of_ray(std::span<const double> ray, Segment start) const {
    Segment gain;
    const std::vector<Rational> steps = mip::exact_ray(ray);
    for (std::size_t column = 0; column < steps.size(); ++column) {
      gain.base += costs_[column] * steps[column];
      gain.slope += changes_[column] * steps[column];
    }
    start.is_unbounded = true;
    Envelope::Piece range{{0, false}, {1, true}, std::make_shared<const Segment>(std::move(start))};
    if (gain.slope > 0) range.to = std::min(range.to, {-gain.base / gain.slope, false});
    if (gain.slope < 0) range.from = std::max(range.from, {-gain.base / gain.slope, true});
    if (gain.slope == 0 && gain.base >= 0) range.to = range.from;
    return range;
  }

  [[nodiscard]] Standing standing(std::span<const SearchState> open) const {
    Known known = known_;
    corners_.for_each(open, [&](const Corner& corner, const SearchState& search) {
      take(corner.theta, corner.query.answer(&search), known);
    });
    Standing now{known.envelope, {}, open.empty()};
    if (known.is_infeasible()) return now;
    std::vector<std::pair<Rational, Rational>> points;
    for (const auto& [theta, status, bound] : known.visited) {
      const Segment* best = known.envelope.piece_at(theta).segment.get();
      if (best != nullptr && best->is_unbounded) continue;
      if (status == Status::optimal && best != nullptr) points.emplace_back(theta, best->cost_at(theta));
      if (status == Status::open && std::isfinite(bound)) {
        const Rational least = offset_ + Rational(bound);
        points.emplace_back(theta, best != nullptr ? std::min(least, best->cost_at(theta)) : least);
      }
    }
    now.bounds = chords_through(points);
    return now;
  }

  bool is_pure_;
  std::function<int()> workers_;
  std::uint64_t seed_;
  std::vector<Rational> costs_;  ///< as a minimisation, like the two below
  std::vector<Rational> changes_;
  Rational offset_;
  Known known_;
  Subplans<Corner> corners_;
};

}  // namespace

std::unique_ptr<Job> make_cost_sweep(LinearModel model, Direction direction, const JobRequest& request) {
  return std::make_unique<CostSweep>(std::move(model), std::move(direction), request);
}

}  // namespace coppice::sweep
