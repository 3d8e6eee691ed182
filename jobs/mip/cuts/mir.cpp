#include "jobs/mip/cuts/mir.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace coppice::mip {
namespace {

/// The fraction of the side must be this far from 0 and 1. Nearer, the cut would magnify rounding errors.
constexpr double least_fraction = 0.01;
constexpr double inside = 1e-6;
constexpr std::size_t most_divisors = 8;

double rounded(double coefficient, double fraction) {
  const double whole = std::floor(coefficient);
  return whole + std::max(0.0, coefficient - whole - fraction) / (1 - fraction);
}

}  // namespace

MirRounder::MirRounder(const Milp& lp, std::span<const double> point, int model_rows)
    : lp_(lp), point_(point), values_(point.begin(), point.end()), sum_(point.size()) {
  for (int row = 0; row < lp.row_count(); ++row) values_.push_back(dot(lp.rows[row], point));
  anchors_.resize(values_.size());
  for (int row = 0; row < model_rows; ++row) {
    if (!is_variable_bound(row)) continue;
    Term real = lp.rows[row][0];
    Term whole = lp.rows[row][1];
    if (lp.is_integer(real.index)) std::swap(real, whole);
    const double direction = real.value > 0 ? 1 : -1;
    const double factor = -whole.value / real.value;
    offer_anchor(real.index, {0, direction, lp.row_lower[row] / real.value, whole.index, factor});
    offer_anchor(real.index, {0, -direction, lp.row_upper[row] / real.value, whole.index, factor});
  }
  for (int variable = 0; variable < count_of(values_); ++variable) {
    const int row = variable - lp.column_count();
    offer_anchor(variable, {0, 1, row < 0 ? lp.lower[variable] : lp.row_lower[row], -1, 0});
    offer_anchor(variable, {0, -1, row < 0 ? lp.upper[variable] : lp.row_upper[row], -1, 0});
  }
}

bool MirRounder::is_variable_bound(int row) const {
  const Terms terms = lp_.rows[row];
  return terms.size() == 2 && lp_.is_integer(terms[0].index) != lp_.is_integer(terms[1].index);
}

/// Of bounds that are equally near, the first stays, and the variable ones are offered first.
void MirRounder::offer_anchor(int variable, Anchor anchor) {
  if (std::isinf(anchor.constant)) return;
  const double bound = anchor.constant + (anchor.integer >= 0 ? anchor.factor * point_[anchor.integer] : 0);
  anchor.distance = std::max(0.0, anchor.direction * (values_[variable] - bound));
  if (anchor.distance < anchors_[variable].distance - 1e-9) anchors_[variable] = anchor;
}

void MirRounder::add(int column, double value) {
  if (sum_[column] == 0) summed_.push_back(column);
  sum_[column] += value;
}

std::vector<Term> MirRounder::take_sum() {
  std::vector<Term> terms;
  for (const int column : summed_) {
    if (const double value = std::exchange(sum_[column], 0); value != 0) terms.push_back({column, value});
  }
  summed_.clear();
  return terms;
}

bool MirRounder::measure_from_bounds(Terms terms, double sign) {
  steps_.clear();
  slacks_.clear();
  side_ = size_ = slack_value_ = slack_squares_ = 0;
  bool is_bounded = true;
  const auto move_to_side = [&](double constant) {
    side_ -= constant;
    size_ += std::abs(constant);
  };
  for (const auto [variable, value] : terms) {
    const double coefficient = sign * value;
    if (variable < lp_.column_count() && lp_.is_integer(variable)) {
      add(variable, coefficient);
      continue;
    }
    const Anchor& anchor = anchors_[variable];
    is_bounded &= anchor.distance < infinity;
    move_to_side(coefficient * anchor.constant);
    if (anchor.integer >= 0) add(anchor.integer, coefficient * anchor.factor);
    const int row = variable - lp_.column_count();
    const bool is_fixed = row < 0 ? anchor.integer < 0 && lp_.lower[variable] == lp_.upper[variable]
                                  : lp_.row_lower[row] == lp_.row_upper[row];
    if (coefficient * anchor.direction >= 0 || is_fixed) continue;  // leaving it out only relaxes the row
    slacks_.push_back({variable, coefficient * anchor.direction});
    slack_value_ += slacks_.back().value * anchor.distance;
    slack_squares_ += coefficient * coefficient;
  }
  for (const auto [column, coefficient] : take_sum()) {
    const double below = point_[column] - lp_.lower[column];
    const double above = lp_.upper[column] - point_[column];
    const bool from_upper = above < below;
    is_bounded &= std::min(below, above) < infinity;
    move_to_side(coefficient * (from_upper ? lp_.upper[column] : lp_.lower[column]));
    const double range = lp_.upper[column] - lp_.lower[column];
    if (range > 0)
      steps_.push_back(
          {column, from_upper, from_upper ? -coefficient : coefficient, std::min(below, above), range});
  }
  return is_bounded;
}

void MirRounder::complement(Step& step) {
  side_ -= step.coefficient * step.range;
  size_ += std::abs(step.coefficient * step.range);
  step = {step.column, !step.from_upper, -step.coefficient, step.range - step.distance, step.range};
}

/// In the space of steps and slacks, which is close enough for a choice among divisors.
double MirRounder::efficacy(double divisor) const {
  const double side = side_ / divisor;
  const double fraction = side - std::floor(side);
  if (fraction < least_fraction || fraction > 1 - least_fraction || size_ > 1e7 * divisor) return 0;
  const double slack_factor = 1 / (divisor * (1 - fraction));
  double excess = slack_value_ * slack_factor - std::floor(side);
  double squares = slack_squares_ * slack_factor * slack_factor;
  for (const Step& step : steps_) {
    const double coefficient = rounded(step.coefficient / divisor, fraction);
    excess += coefficient * step.distance;
    if (step.distance > inside || coefficient < 0) squares += coefficient * coefficient;
  }
  return excess > inside ? excess / std::sqrt(squares) : 0;
}

std::optional<double> MirRounder::choose_divisor() {
  std::vector<double> divisors;
  double largest = 0;
  for (const Step& step : steps_) {
    const double size = std::abs(step.coefficient);
    if (step.distance <= inside || size < 1e-6) continue;
    largest = std::max(largest, size);
    if (divisors.size() < most_divisors && std::ranges::find(divisors, size) == divisors.end())
      divisors.push_back(size);
  }
  if (divisors.empty()) return {};
  divisors.insert(divisors.end(), {1, largest + 1});
  double best = 0;
  double depth = 0;
  const auto improves = [&](double divisor) {
    const double candidate = efficacy(divisor);
    if (candidate <= depth * (1 + 1e-6)) return false;
    std::tie(best, depth) = std::pair(divisor, candidate);
    return true;
  };
  std::ranges::for_each(divisors, improves);
  if (depth == 0) return {};
  for (const double divisor : {best / 2, best / 4, best / 8}) improves(divisor);
  std::size_t tries = 0;
  for (Step& step : steps_) {
    if (step.distance <= inside || step.range == infinity || ++tries > 2 * most_divisors) continue;
    const auto before = std::tuple(step, side_, size_);
    complement(step);
    if (!improves(best)) std::tie(step, side_, size_) = before;
  }
  return best;
}

Cut MirRounder::build(double divisor) {
  const double side = side_ / divisor;
  const double fraction = side - std::floor(side);
  double upper = std::floor(side);
  for (const Step& step : steps_) {
    const double coefficient = rounded(step.coefficient / divisor, fraction) * (step.from_upper ? -1 : 1);
    add(step.column, coefficient);
    upper += coefficient * (step.from_upper ? lp_.upper[step.column] : lp_.lower[step.column]);
  }
  for (const auto [variable, value] : slacks_) {
    const Anchor& anchor = anchors_[variable];
    const double coefficient = anchor.direction * value / (divisor * (1 - fraction));
    upper += coefficient * anchor.constant;
    if (anchor.integer >= 0) add(anchor.integer, -coefficient * anchor.factor);
    if (const int row = variable - lp_.column_count(); row < 0) {
      add(variable, coefficient);
    } else {
      for (const auto [column, entry] : lp_.rows[row]) add(column, coefficient * entry);
    }
  }
  return {take_sum(), upper};
}

std::optional<Cut> MirRounder::round(Terms terms, double sign) {
  if (!measure_from_bounds(terms, sign)) return {};
  const std::optional<double> divisor = choose_divisor();
  if (!divisor) return {};
  return build(*divisor);
}

}  // namespace coppice::mip
