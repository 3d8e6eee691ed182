#include "jobs/mip/objective.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/lattice.hpp"

namespace coppice::mip {

Objective::Objective(const Milp& model) : offset_(model.offset), step_(common_step(model.cost)) {
  double largest = 0;
  for (int column = 0; column < model.column_count(); ++column) {
    largest = std::max(largest, std::abs(model.cost[column]));
    if (model.cost[column] != 0 && !model.is_integer(column)) step_ = 0;
  }
  if (largest > 0) unit_ = std::min(largest, 1.0);
}

double Objective::tolerance(double cost) const {
  const double tolerance = 1e-6 * unit_ + 1e-10 * std::abs(cost - offset_) + 1e-15 * std::abs(cost);
  return step_ > 0 ? std::min(tolerance, step_ / 4) : tolerance;
}

double Objective::cutoff(double best) const {
  if (std::isinf(best)) return best;
  const double below = best - tolerance(best);
  if (step_ == 0) return below;
  const double next_cost = offset_ + step_ * std::floor((below - offset_) / step_);
  return std::min(below, next_cost + std::max(tolerance(best), 1e-4 * step_));
}

double Objective::round_up(double bound) const {
  if (step_ == 0 || std::isinf(bound)) return bound;
  const double slack = std::max(tolerance(bound), 1e-4 * step_);
  return offset_ + step_ * std::ceil((bound - slack - offset_) / step_);
}

}  // namespace coppice::mip
