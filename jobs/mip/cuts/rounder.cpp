#include "jobs/mip/cuts/rounder.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "jobs/mip/lattice.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

double step_of_row(const Milp& lp, int row) {
  const Terms terms = lp.rows[row];
  if (lp.row_lower[row] == lp.row_upper[row] && terms.size() > 1000) return 0;
  if (!std::ranges::all_of(terms, [&](const Term& term) { return lp.is_integer(term.index); })) return 0;
  const double step = common_step(terms | std::views::transform(&Term::value));
  return step >= 1e-3 ? step : 0;
}

}  // namespace

Rounder::Rounder(const Separation& at)
    : lp_(at.model()), values_(at.point().begin(), at.point().end()), sum_(values_.size()) {
  for (int row = 0; row < lp_.row_count(); ++row) {
    values_.push_back(dot(lp_.rows[row], at.point()));
    row_steps_.push_back(step_of_row(lp_, row));
  }
  anchors_.resize(values_.size());
  for (const auto& [column, is_upper, constant, integer, factor] : at.survey.variable_bounds) {
    if (lp_.lower[integer] < lp_.upper[integer])
      offer_anchor(column, {0, is_upper ? -1.0 : 1.0, constant, integer, factor});
  }
  for (int variable = 0; variable < count_of(values_); ++variable) {
    const int row = variable - lp_.column_count();
    offer_anchor(variable, {0, 1, row < 0 ? lp_.lower[variable] : lp_.row_lower[row], -1, 0});
    offer_anchor(variable, {0, -1, row < 0 ? lp_.upper[variable] : lp_.row_upper[row], -1, 0});
  }
}

/// Of bounds that are equally near, the first stays, and the variable ones are offered first.
void Rounder::offer_anchor(int variable, Anchor anchor) {
  if (std::isinf(anchor.constant)) return;
  const double bound = anchor.constant + (anchor.integer >= 0 ? anchor.factor * values_[anchor.integer] : 0);
  anchor.distance = std::max(0.0, anchor.direction * (values_[variable] - bound));
  if (anchor.distance < anchors_[variable].distance - 1e-9) anchors_[variable] = anchor;
}

/// Of an integer variable. A row's are in its steps.
std::pair<double, double> Rounder::bounds_of(int variable) const {
  const int row = variable - lp_.column_count();
  if (row < 0) return {lp_.lower[variable], lp_.upper[variable]};
  const auto steps_within = [&](double side) {
    return std::floor((side + feasibility_tolerance + 1e-15 * std::abs(side)) / row_steps_[row]);
  };
  return {-steps_within(-lp_.row_lower[row]), steps_within(lp_.row_upper[row])};
}

bool Rounder::add_step(int variable, double coefficient) {
  const int row = variable - lp_.column_count();
  const double unit = row < 0 ? 1 : row_steps_[row];
  const auto [lower, upper] = bounds_of(variable);
  const double below = values_[variable] / unit - lower;
  const double above = upper - values_[variable] / unit;
  const bool from_upper = above < below;
  knapsack_.move_to_side(coefficient * unit * (from_upper ? upper : lower));
  if (upper > lower) {
    knapsack_.steps.push_back({variable, from_upper, unit * (from_upper ? -coefficient : coefficient),
                               std::min(below, above), upper - lower});
  }
  return std::min(below, above) < infinity;
}

bool Rounder::measure_from_bounds(Terms terms, double sign) {
  knapsack_.clear();
  slacks_.clear();
  work_ += terms.size();
  bool is_bounded = true;
  for (const auto [variable, value] : terms) {
    const double coefficient = sign * value;
    const int row = variable - lp_.column_count();
    if (coefficient == 0) continue;
    if (row < 0 && lp_.is_integer(variable)) {
      sum_.add(variable, coefficient);
      continue;
    }
    const Anchor& anchor = anchors_[variable];
    const bool is_fixed = row < 0 ? anchor.integer < 0 && lp_.lower[variable] == lp_.upper[variable]
                                  : lp_.row_lower[row] == lp_.row_upper[row];
    if (row >= 0 && row_steps_[row] > 0 && !is_fixed) {
      is_bounded &= add_step(variable, coefficient);
      continue;
    }
    is_bounded &= anchor.distance < infinity;
    knapsack_.move_to_side(coefficient * anchor.constant);
    if (anchor.integer >= 0) sum_.add(anchor.integer, coefficient * anchor.factor);
    if (coefficient * anchor.direction >= 0 || is_fixed) continue;  // leaving it out only relaxes the row
    slacks_.push_back({variable, coefficient * anchor.direction});
    knapsack_.slack_value += slacks_.back().value * anchor.distance;
    knapsack_.slack_squares += coefficient * coefficient;
  }
  sum_.drain([&](int column, double coefficient) { is_bounded &= add_step(column, coefficient); });
  return is_bounded;
}

void Rounder::add_variable(int variable, double coefficient) {
  const int row = variable - lp_.column_count();
  row < 0 ? sum_.add(variable, coefficient) : sum_.add(lp_.rows[row], coefficient);
  work_ += row < 0 ? 1 : lp_.rows[row].size();
}

Cut Rounder::build() {
  double upper = knapsack_.side;
  for (const MixedKnapsack::Step& step : knapsack_.steps) {
    if (step.coefficient == 0) continue;
    const double coefficient = step.from_upper ? -step.coefficient : step.coefficient;
    const int row = step.variable - lp_.column_count();
    add_variable(step.variable, row < 0 ? coefficient : coefficient / row_steps_[row]);
    upper +=
        coefficient * (step.from_upper ? bounds_of(step.variable).second : bounds_of(step.variable).first);
  }
  for (const auto [variable, value] : slacks_) {
    const Anchor& anchor = anchors_[variable];
    const double coefficient = anchor.direction * value * knapsack_.slack_factor;
    upper += coefficient * anchor.constant;
    if (anchor.integer >= 0) sum_.add(anchor.integer, -coefficient * anchor.factor);
    add_variable(variable, coefficient);
  }
  return {sum_.take(), upper};
}

std::optional<Cut> Rounder::round(Terms terms, double sign) {
  if (!measure_from_bounds(terms, sign) || knapsack_.turn_into_cut(work_) == 0) return {};
  return build();
}

std::optional<Cut> Rounder::round_sum(Terms weights) {
  for (const auto [row, weight] : weights) add_variable(activity_variable(row), weight);
  std::vector<Term> terms = sum_.take();
  for (const auto [row, weight] : weights) terms.push_back({activity_variable(row), -weight});
  std::optional<Cut> best;
  double depth = 0;
  for (const double sign : {1, -1}) {
    if (!measure_from_bounds(terms, sign)) continue;
    const double reached = knapsack_.turn_into_cut(work_);
    if (reached > 1.001 * depth) std::tie(best, depth) = std::pair(build(), reached);
  }
  return best;
}

}  // namespace coppice::mip
