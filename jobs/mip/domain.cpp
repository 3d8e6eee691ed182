#include "jobs/mip/domain.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "jobs/mip/activity.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

constexpr int cost_constraint = 0;
constexpr double largest_implied_bound = 1e9;

}  // namespace

Domain::Domain(const Milp& model, int rows)
    : model_(model), lower_(model.lower), upper_(model.upper), is_changed_(model.cost.size()) {
  std::vector<Term> costs;
  for (int column = 0; column < model.column_count(); ++column) {
    if (model.cost[column] != 0) costs.push_back({column, model.cost[column]});
  }
  add_constraint(costs, 1, infinity);
  for (int row = 0; row < rows; ++row) {
    if (model.row_upper[row] < infinity) add_constraint(model.rows[row], 1, model.row_upper[row]);
    if (model.row_lower[row] > -infinity) add_constraint(model.rows[row], -1, -model.row_lower[row]);
  }
  SparseMatrix by_bound = terms_;
  for (int constraint = 0; constraint < by_bound.size(); ++constraint) {
    for (Term& term : by_bound.edit(constraint)) term.index = 2 * term.index + (term.value < 0 ? 1 : 0);
    wake(constraint);
  }
  users_ = by_bound.transposed(2 * model.column_count());
}

void Domain::add_constraint(Terms terms, double sign, double side) {
  std::vector<Term> signed_terms;
  double reach = 0;
  for (const auto [column, value] : terms) {
    signed_terms.push_back({column, sign * value});
    reach = std::max(reach, std::abs(value) * (upper_[column] - lower_[column]));
  }
  terms_.append(signed_terms);
  const LeastActivity least(signed_terms, 1, lower_, upper_);
  constraints_.push_back({side, least.finite, reach, least.infinite, false});
}

void Domain::tighten(const BoundChange& change) {
  const auto [column, is_upper, value] = change;
  if (empty_ || (is_upper ? value >= upper_[column] : value <= lower_[column])) return;
  const double crossing = is_upper ? lower_[column] - value : value - upper_[column];
  if (crossing > feasibility_tolerance) {
    empty_ = true;
    return;
  }
  trail_.push_back({column, is_upper, is_upper ? upper_[column] : lower_[column]});
  move({column, is_upper, std::clamp(value, lower_[column], upper_[column])}, true);
}

void Domain::fix(int column, double value) {
  tighten({column, false, value});
  tighten({column, true, value});
}

void Domain::move(const BoundChange& change, bool wake_users) {
  const auto [column, is_upper, value] = change;
  const double old = std::exchange(is_upper ? upper_[column] : lower_[column], value);
  const int more_infinite = (std::isinf(value) ? 1 : 0) - (std::isinf(old) ? 1 : 0);
  const double shift = (std::isinf(value) ? 0 : value) - (std::isinf(old) ? 0 : old);
  for (const auto [constraint, factor] : users_[2 * column + (is_upper ? 1 : 0)]) {
    constraints_[constraint].least += factor * shift;
    constraints_[constraint].infinite += more_infinite;
    if (wake_users) wake(constraint);
  }
  if (std::exchange(is_changed_[column], 1) == 0) changed_.push_back(column);
}

void Domain::wake(int constraint) {
  Constraint& state = constraints_[constraint];
  if (state.queued || state.infinite > 1 || state.side - state.least >= state.reach) return;
  state.queued = true;
  queue_.push_back(constraint);
}

void Domain::set_cutoff(double cutoff) {
  if (std::exchange(constraints_[cost_constraint].side, cutoff - model_.offset) != cutoff - model_.offset) {
    wake(cost_constraint);
  }
}

bool Domain::propagate() {
  // Rows can push wide integer bounds at each other one unit at a time, so the effort has a cap.
  const std::size_t most_looks = 100 + 8 * constraints_.size();
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int constraint = queue_[next];
    constraints_[constraint].queued = false;
    if (!empty_ && next < most_looks) examine(constraint);
  }
  queue_.clear();
  return !empty_;
}

void Domain::examine(int constraint) {
  const Terms terms = terms_[constraint];
  const LeastActivity least(terms, 1, lower_, upper_);
  Constraint& state = constraints_[constraint];
  state.least = least.finite;
  const double side = state.side + feasibility_tolerance + least.error();
  const double slack = side - least.value();
  if (slack < 0) {
    empty_ = true;
    return;
  }
  for (const auto [column, factor] : terms) {
    const double range = upper_[column] - lower_[column];
    if (std::abs(factor) * range <= slack && range < infinity) continue;
    const bool is_upper = factor > 0;
    double limit = (side - least.without(factor, is_upper ? lower_[column] : upper_[column])) / factor;
    if (std::abs(limit) > largest_implied_bound) continue;
    if (model_.is_integer(column)) {
      limit = is_upper ? std::floor(limit) : std::ceil(limit);
    } else {
      const double gain = is_upper ? upper_[column] - limit : limit - lower_[column];
      if (gain < 1e-3 + (range < infinity ? range : std::abs(limit)) / 4) continue;
    }
    tighten({column, is_upper, limit});
  }
}

void Domain::undo(Mark mark) {
  for (; trail_.size() > mark; trail_.pop_back()) move(trail_.back(), false);
  for (const int constraint : queue_) constraints_[constraint].queued = false;
  queue_.clear();
  empty_ = false;
}

}  // namespace coppice::mip
