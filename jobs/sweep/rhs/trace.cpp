#include "jobs/sweep/rhs/trace.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/formulation.hpp"
#include "jobs/mip/objective.hpp"
#include "jobs/mip/presolve/presolve.hpp"
#include "jobs/mip/solutions.hpp"

namespace coppice::sweep {
namespace {

/// A theta this close to a simple fraction is that fraction, so that different LPs agree on it.
constexpr double theta_noise = 1e-13;
constexpr double shortest_piece = 1e-10;

struct Sample {
  double theta = 0;
  double cost = 0;
  double slope = 0;  ///< of a tangent
  std::vector<double> solution;
};

class Tracer {
 public:
  Tracer(const Family& family, const mip::Reduced& reduced, bool has_ray, const Interrupt& interrupt)
      : family_(family),
        reduced_(reduced),
        objective_(reduced.model),
        theta_(reduced.postsolve.place_of(family.theta())),
        lp_(reduced.model, interrupt),
        has_ray_(has_ray) {}

  Trace run() {
    const std::optional<double> low = extreme(1);
    const std::optional<double> high = low ? extreme(-1) : std::nullopt;
    if (!low || !high) return {{}, status_ == LpStatus::pruned};
    lp_.set_costs(has_ray_ ? std::vector<double>(lp_.model().cost.size()) : reduced_.model.cost);
    std::optional<Sample> first = sample_near(*low, std::max(*low, *high));
    if (!first) return {};
    samples_.push_back(std::move(*first));
    if (*high > samples_.back().theta + shortest_piece) {
      std::optional<Sample> last = sample_near(*high, samples_.back().theta);
      last ? refine_up_to(std::move(*last)) : void(is_whole_ = false);
    }
    Trace trace{{}, is_whole_};
    for (std::size_t at = 0; at == 0 || at + 1 < samples_.size(); ++at)
      trace.segments.push_back(segment(samples_[at], samples_[std::min(at + 1, samples_.size() - 1)]));
    return trace;
  }

 private:
  /// The least theta that is feasible, or for -1 the greatest.
  std::optional<double> extreme(double sign) {
    std::vector<double> costs(lp_.model().cost.size());
    costs[theta_] = sign;
    lp_.set_costs(costs);
    status_ = lp_.solve();
    return status_ == LpStatus::optimal ? std::optional(std::clamp(lp_.values()[theta_], 0.0, 1.0))
                                        : std::nullopt;
  }

  std::optional<Sample> sample(double near) {
    const auto theta = static_cast<double>(Rational::near(near, theta_noise));
    lp_.set_bounds(theta_, theta, theta);
    LpStatus status = lp_.solve();
    if (status == LpStatus::unbounded && samples_.empty()) {
      has_ray_ = true;
      lp_.set_costs(std::vector<double>(lp_.model().cost.size()));
      status = lp_.solve();
    }
    if (status != LpStatus::optimal) return {};
    std::vector<double> point = reduced_.postsolve.expand(lp_.values());
    point[family_.theta()] = theta;
    std::optional<mip::Solution> solution = mip::certify(family_.model, std::move(point));
    if (!solution) return {};
    return Sample{theta, has_ray_ ? 0 : solution->cost, lp_.proof(theta_).slope, std::move(solution->values)};
  }

  /// At the very end of the range, rounding may leave no solution.
  std::optional<Sample> sample_near(double end, double inside) {
    for (const double step : {0.0, 1e-11, 1e-9, 1e-7}) {
      std::optional<Sample> found = sample(end + std::clamp(inside - end, -step, step));
      if (found) return found;
    }
    return {};
  }

  [[nodiscard]] double tolerance(double cost) const { return objective_.tolerance(cost) / 100; }

  [[nodiscard]] bool is_on_chord(const Sample& left, const Sample& right, double theta, double cost) const {
    const double chord =
        left.cost + (right.cost - left.cost) * (theta - left.theta) / (right.theta - left.theta);
    return cost >= chord - tolerance(chord);
  }

  void refine_up_to(Sample last) {
    for (std::vector<Sample> ahead{std::move(last)}; !ahead.empty();) {
      const Sample& left = samples_.back();
      const Sample& right = ahead.back();
      const double width = right.theta - left.theta;
      const double step = (right.cost - left.cost - right.slope * width) / (left.slope - right.slope);
      if (step > shortest_piece && step < width - shortest_piece &&
          !is_on_chord(left, right, left.theta + step, left.cost + step * left.slope)) {
        std::optional<Sample> middle = sample(left.theta + step);
        is_whole_ &= middle.has_value();
        if (middle && !is_on_chord(left, right, middle->theta, middle->cost)) {
          ahead.push_back(std::move(*middle));
          continue;
        }
      }
      if (samples_.size() > 1 && is_on_chord(samples_[samples_.size() - 2], right, left.theta, left.cost))
        samples_.pop_back();
      samples_.push_back(std::move(ahead.back()));
      ahead.pop_back();
    }
  }

  [[nodiscard]] Segment segment(const Sample& left, const Sample& right) const {
    const auto exact_cost = [](double cost) { return Rational::near(cost, 1e-14 * std::abs(cost)); };
    Segment segment{Rational::near(left.theta, theta_noise), Rational::near(right.theta, theta_noise)};
    const bool is_flat = std::abs(right.cost - left.cost) <= 1e-13 * std::abs(left.cost);
    segment.pass_through(exact_cost(left.cost), exact_cost(is_flat ? left.cost : right.cost));
    segment.is_unbounded = has_ray_;
    segment.first = left.solution;
    segment.last = right.solution;
    return segment;
  }

  const Family& family_;
  const mip::Reduced& reduced_;
  mip::Objective objective_;
  int theta_;
  Lp lp_;
  bool has_ray_;
  bool is_whole_ = true;
  LpStatus status_ = LpStatus::failed;
  std::vector<Sample> samples_;  ///< the corners so far
};

}  // namespace

Trace trace(const Family& family, std::span<const double> point, bool has_ray, const Interrupt& interrupt) {
  mip::Reduced reduced(mip::continuous_part(family.model, point));
  if (!presolve(reduced, {.parameter = family.theta()})) return {{}, true};
  return Tracer(family, reduced, has_ray, interrupt).run();
}

}  // namespace coppice::sweep
