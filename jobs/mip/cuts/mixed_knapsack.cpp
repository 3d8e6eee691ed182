#include "jobs/mip/cuts/mixed_knapsack.hpp"

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

#include "engine/base/numbers.hpp"

namespace coppice::mip {
namespace {

/// The fraction of the side must be this far from 0 and 1. Nearer, the cut would magnify rounding errors.
constexpr double least_fraction = 0.01;
constexpr double inside = 1e-6;
constexpr std::size_t most_divisors = 8;
/// Of the steps at their bounds, so many stand for all in the length of a cut.
constexpr std::size_t sample = 100;

/// Without a call into the library, which the baseline of x86-64 needs for std::floor.
double floor_of(double value) {
  if (!(std::abs(value) < 1e15)) return value;
  const auto whole = static_cast<double>(static_cast<long long>(value));
  return whole - (whole > value ? 1 : 0);
}

/// `stretch` is 1 / (1 - fraction).
double rounded(double coefficient, double fraction, double stretch) {
  const double whole = floor_of(coefficient + 1e-12);
  const double beyond = coefficient - whole - fraction;
  return whole + (beyond > 1e-12 ? beyond * stretch : 0);
}

bool is_inside(const MixedKnapsack::Step& step) { return step.distance > inside; }

double flip(MixedKnapsack::Step& step) {
  const double moved = step.coefficient * step.range;
  step = {step.variable, !step.from_upper, -step.coefficient, step.range - step.distance, step.range};
  return moved;
}

}  // namespace

void MixedKnapsack::complement(Step& step) { move_to_side(flip(step)); }

/// In the space of steps and slacks, which is close enough for a choice among divisors.
double MixedKnapsack::depth_of_rounding(double divisor) {
  const double scale = 1 / divisor;
  const double whole = floor_of(side * scale);
  const double fraction = side * scale - whole;
  if (fraction < least_fraction || fraction > 1 - least_fraction || size_ > 1e7 * divisor) return 0;
  const double stretch = 1 / (1 - fraction);
  double excess = slack_value * scale * stretch - whole;
  double squares = slack_squares * scale * stretch * scale * stretch;
  work_ += inside_;
  for (const Step& step : std::span(steps).first(inside_)) {
    const double coefficient = rounded(step.coefficient * scale, fraction, stretch);
    excess += coefficient * step.distance;
    squares += coefficient * coefficient;
  }
  if (excess <= inside) return 0;
  const std::size_t stride = 1 + (steps.size() - inside_) / sample;
  for (std::size_t at = inside_; at < steps.size(); at += stride, ++work_) {
    const double coefficient = std::min(rounded(steps[at].coefficient * scale, fraction, stretch), 0.0);
    squares += static_cast<double>(stride) * coefficient * coefficient;
  }
  return excess / std::sqrt(squares + 1e-12);
}

/// Returns the depth. It complements steps where that helps.
double MixedKnapsack::choose_divisor(double& best) {
  divisors_.clear();
  double largest = 0;
  for (const Step& step : std::span(steps).first(inside_)) {
    const double size = std::abs(step.coefficient);
    if (size < 1e-6) continue;
    largest = std::max(largest, size);
    const auto is_same = [&](double other) { return std::abs(other - size) < 1e-9 * size; };
    if (divisors_.size() < most_divisors && std::ranges::none_of(divisors_, is_same))
      divisors_.push_back(size);
  }
  if (divisors_.empty()) return 0;
  divisors_.insert(divisors_.end(), {1, largest + 1});
  double depth = 0;
  const auto improves = [&](double divisor) {
    const double candidate = depth_of_rounding(divisor);
    if (candidate <= depth * (1 + 1e-6)) return false;
    std::tie(best, depth) = std::pair(divisor, candidate);
    return true;
  };
  std::ranges::for_each(divisors_, improves);
  if (depth == 0) return 0;
  for (const double divisor : {best / 2, best / 4, best / 8}) improves(divisor);
  for (Step& step : std::span(steps).first(std::min(inside_, 2 * most_divisors))) {
    if (step.range == infinity) continue;
    const auto before = std::tuple(step, side, size_);
    complement(step);
    if (!improves(best)) std::tie(step, side, size_) = before;
  }
  return depth;
}

void MixedKnapsack::round(double divisor) {
  const double scale = 1 / divisor;
  const double whole = floor_of(side * scale);
  const double fraction = side * scale - whole;
  const double stretch = 1 / (1 - fraction);
  for (Step& step : steps) step.coefficient = rounded(step.coefficient * scale, fraction, stretch);
  side = whole;
  slack_factor = scale * stretch;
}

/// With all coefficients made positive, a cover exceeds the side by some amount. Its members count for at
/// most that, and the others for a superadditive function of their coefficients.
double MixedKnapsack::lift_cover() {
  if (steps.size() > 500) return 0;
  double excess = -side;
  double size = size_;
  cover_.clear();
  for (Step step : steps) {
    if (step.range != 1 && (step.coefficient < 0 || step.distance > inside)) return 0;
    if (step.coefficient < 0) excess += flip(step);
    size += step.coefficient;
    cover_.push_back(step);
  }
  work_ += 3 * steps.size();
  const auto at_zero = std::ranges::partition(cover_, is_inside).begin();
  std::sort(cover_.begin(), at_zero, [](const Step& one, const Step& other) {
    const auto rank = [](const Step& step) {
      return std::pair(step.distance > 1 - inside, step.distance * step.coefficient);
    };
    return rank(one) > rank(other);
  });
  const double least_excess = 1e-5 + 1e-7 * size;
  auto end = cover_.begin();
  for (; end != at_zero && excess <= least_excess; ++end) excess += end->coefficient;
  if (excess <= least_excess) return 0;

  sums_.clear();
  cover_side_ = -excess;
  for (Step& member : std::span(cover_.begin(), end)) {
    if (member.coefficient > excess) sums_.push_back(member.coefficient);
    cover_side_ += member.coefficient = std::min(member.coefficient, excess);
  }
  if (sums_.empty()) return 0;
  std::ranges::sort(sums_, std::greater());
  for (std::size_t at = 1; at < sums_.size(); ++at) sums_[at] += sums_[at - 1];
  for (Step& step : std::span(end, cover_.end())) {
    const auto passed = std::ranges::lower_bound(sums_, step.coefficient + excess) - sums_.begin();
    const double beyond = passed == 0 ? 0 : step.coefficient - sums_[passed - 1];
    step.coefficient =
        static_cast<double>(passed) * excess + (passed == std::ssize(sums_) ? beyond : std::min(beyond, 0.0));
  }
  double violation = slack_value - cover_side_;
  double squares = slack_squares;
  for (const Step& step : cover_) {
    violation += step.coefficient * step.distance;
    if (step.distance > inside) squares += step.coefficient * step.coefficient;
  }
  return violation > inside * excess ? violation / std::sqrt(squares) : 0;
}

double MixedKnapsack::turn_into_cut(std::size_t& work) {
  inside_ = static_cast<std::size_t>(std::ranges::partition(steps, is_inside).begin() - steps.begin());
  if (inside_ == 0) return 0;
  const double by_cover = lift_cover();
  double divisor = 0;
  const double by_rounding = choose_divisor(divisor);
  work += std::exchange(work_, 0) / 2;
  if (by_cover > 0 && by_cover >= by_rounding) {
    std::swap(steps, cover_);
    side = cover_side_;
    slack_factor = 1;
  } else if (by_rounding > 0) {
    round(divisor);
  }
  return std::max(by_cover, by_rounding);
}

}  // namespace coppice::mip
