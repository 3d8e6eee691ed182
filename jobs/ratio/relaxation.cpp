#include "jobs/ratio/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/formulation.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::ratio {

Relaxation::Relaxation(Milp model, const Quotient& quotient, Interrupt interrupt)
    : quotient_(quotient), lp_(std::move(model), std::move(interrupt)), level_(NAN) {}

void Relaxation::load_costs(double constant) {
  constexpr double largest_cost = 1e9;
  constant_ = constant;
  unit_ = 1;
  for (const double cost : costs_) unit_ = std::max(unit_, std::abs(cost) / largest_cost);
  for (double& cost : costs_) cost /= unit_;
  lp_.set_costs(costs_);
}

LpStatus Relaxation::minimise(const mip::Expression& expression) {
  level_ = NAN;
  costs_.assign(lp_.model().cost.size(), 0);
  for (const auto [column, value] : expression.terms) costs_[column] = value;
  load_costs(expression.constant);
  return lp_.solve();
}

LpStatus Relaxation::probe(double level, double cutoff) {
  if (level != level_) {
    level_ = level;
    costs_.assign(lp_.model().cost.size(), 0);
    for (const auto [column, value] : quotient_.top.terms) costs_[column] = value;
    for (const auto [column, value] : quotient_.bottom.terms) {
      const double cost = costs_[column] - level * value;
      costs_[column] = std::abs(cost) <= 1e-15 * std::abs(costs_[column]) ? 0 : cost;
    }
    load_costs(quotient_.top.constant - level * quotient_.bottom.constant);
  }
  return lp_.solve(to_lp(cutoff));
}

Relaxation::Optimum Relaxation::solve(double guess, double least) {
  constexpr int most_levels = 50;
  Optimum optimum{LpStatus::failed, guess, -infinity};
  for (int round = 0; round < most_levels; ++round) {
    const double level = optimum.value;
    optimum.status = probe(level);
    if (optimum.status != LpStatus::optimal) break;
    optimum.bound = std::max(optimum.bound, bound_from(level, bound(), least));
    optimum.value = rough_value(quotient_.top, lp_.values()) /
                    std::max(rough_value(quotient_.bottom, lp_.values()), least);
    const double fall = level - optimum.value;  // only a guess can be too low
    if ((round == 0 ? std::abs(fall) : fall) <= 1e-13 * std::abs(level)) break;
  }
  return optimum;
}

double bound_from(double level, double excess, double least) {
  const double bound = level + std::min(excess, 0.0) / least;
  return bound - 1e-14 * (std::abs(level) + std::abs(bound));
}

Milp relax(const LinearModel& model) {
  const Milp full = mip::formulate(model);
  Milp relaxed = full.without_rows();
  relaxed.offset = 0;
  for (int column = 0; column < full.column_count(); ++column) {
    if (!full.is_integer(column)) continue;
    relaxed.lower[column] = mip::round_up(full.lower[column]);
    relaxed.upper[column] = mip::round_down(full.upper[column]);
  }
  for (int row = 0; row < full.row_count(); ++row) {
    if (full.row_lower[row] > -infinity || full.row_upper[row] < infinity)
      relaxed.add_row(full.rows[row], full.row_lower[row], full.row_upper[row]);
  }
  return relaxed;
}

}  // namespace coppice::ratio
