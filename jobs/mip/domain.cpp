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
    : model_(model),
      lower_(model.lower),
      upper_(model.upper),
      last_step_(2 * model.cost.size(), -1),
      is_changed_(model.cost.size()) {
  std::vector<Term> costs;
  for (int column = 0; column < model.column_count(); ++column) {
    if (model.cost[column] != 0) costs.push_back({column, model.cost[column]});
  }
  std::size_t entries = costs.size();
  for (int row = 0; row < rows; ++row)
    entries += model.rows[row].size() * (std::isfinite(model.row_upper[row] - model.row_lower[row]) ? 2 : 1);
  terms_.reserve(entries);
  std::vector<Term> buffer;
  add_constraint(costs, 1, infinity, buffer);
  for (int row = 0; row < rows; ++row) {
    if (model.row_upper[row] < infinity) add_constraint(model.rows[row], 1, model.row_upper[row], buffer);
    if (model.row_lower[row] > -infinity) add_constraint(model.rows[row], -1, -model.row_lower[row], buffer);
  }
  // For a moment the terms are numbered by bound, which saves a copy.
  const auto renumber = [&](const auto& number_of) {
    for (int constraint = 0; constraint < terms_.size(); ++constraint) {
      for (Term& term : terms_.edit(constraint)) term.index = number_of(term);
    }
  };
  renumber([](const Term& term) { return BoundChange{term.index, term.value < 0}.bound(); });
  users_ = terms_.transposed(2 * model.column_count());
  renumber([](const Term& term) { return term.index / 2; });
  for (int constraint = 0; constraint < terms_.size(); ++constraint) wake(constraint);
}

double Domain::reach_of(const Term& term) const {
  return std::abs(term.value) * (model_.upper[term.index] - model_.lower[term.index]);
}

void Domain::add_constraint(Terms terms, double sign, double side, std::vector<Term>& signed_terms) {
  signed_terms.clear();
  bool is_whole = true;
  double reaches = 0;
  for (const auto [column, value] : terms) {
    if (value == 0) continue;
    reaches += reach_of(signed_terms.emplace_back(Term{column, sign * value}));
    is_whole =
        is_whole && model_.is_integer(column) && std::abs(value) < 1e9 && value == static_cast<int>(value);
  }
  const auto reach = [&](const Term& term) { return reach_of(term); };
  if (!std::ranges::is_sorted(signed_terms, std::greater(), reach))
    std::ranges::sort(signed_terms, std::greater(), reach);
  terms_.append(signed_terms);
  const LeastActivity least(signed_terms, 1, lower_, upper_);
  constraints_.push_back({side, least.finite, signed_terms.empty() ? 0 : reach(signed_terms.front()),
                          least.infinite, false, is_whole && least.size + reaches < 1e9});
}

double Domain::bound_at(Mark mark, int column, bool is_upper) const {
  const int step = step_of(BoundChange{column, is_upper}.bound(), mark);
  return step >= 0 ? trail_[step].change.value : (is_upper ? model_.upper : model_.lower)[column];
}

void Domain::tighten(const BoundChange& change, int reason) {
  const auto [column, is_upper, value] = change;
  if (empty_ || (is_upper ? value >= upper_[column] : value <= lower_[column])) return;
  const double crossing = is_upper ? lower_[column] - value : value - upper_[column];
  if (crossing > feasibility_tolerance) return fail(reason);
  const int level = (trail_.empty() ? 0 : trail_.back().level) + (reason == decision ? 1 : 0);
  const int previous = std::exchange(last_step_[change.bound()], count_of(trail_));
  trail_.push_back({{column, is_upper, std::clamp(value, lower_[column], upper_[column])},
                    is_upper ? upper_[column] : lower_[column],
                    reason,
                    previous,
                    level});
  move(trail_.back().change, true);
}

void Domain::fix(int column, double value) {
  tighten({column, false, value});
  tighten({column, true, value});
}

void Domain::fail(int reason) {
  if (!std::exchange(empty_, true)) failure_ = reason;
}

void Domain::move(const BoundChange& change, bool wake_users) {
  const auto [column, is_upper, value] = change;
  const double old = std::exchange(is_upper ? upper_[column] : lower_[column], value);
  const int more_infinite = (std::isinf(value) ? 1 : 0) - (std::isinf(old) ? 1 : 0);
  const double shift = (std::isinf(value) ? 0 : value) - (std::isinf(old) ? 0 : old);
  const Terms users = users_[change.bound()];
  work_ += 2 + count_of(users);
  for (const auto [constraint, factor] : users) {
    constraints_[constraint].least += factor * shift;
    constraints_[constraint].infinite += more_infinite;
    if (wake_users) wake(constraint);
  }
  if (std::exchange(is_changed_[column], 1) == 0) changed_.push_back(column);
}

void Domain::wake(int constraint) {
  Constraint& state = constraints_[constraint];
  if (state.side - state.least >= state.reach || state.queued || state.infinite > 1) return;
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
  std::size_t looks_left = 100 + 8 * constraints_.size();
  do {
    // The queue grows meanwhile.
    for (std::size_t next = 0; next < queue_.size(); ++next) {  // NOLINT(modernize-loop-convert)
      const int constraint = queue_[next];
      constraints_[constraint].queued = false;
      if (empty_ || looks_left == 0) continue;
      --looks_left;
      examine(constraint);
    }
    queue_.clear();
    for (Helper& helper : propagators_) {
      const Mark first = std::exchange(helper.seen, mark());
      if (!empty_ && first < mark()) helper.propagator->propagate(*this, first, mark());
    }
  } while (!queue_.empty() && looks_left > 0);
  return !empty_;
}

void Domain::examine(int constraint) {
  Constraint& state = constraints_[constraint];
  if (!deduce(constraint, 0, !state.is_exact) || state.is_exact) return;
  const LeastActivity least(terms_[constraint], 1, lower_, upper_);
  work_ += count_of(terms_[constraint]);
  state.least = least.finite;
  deduce(constraint, least.error(), false);
}

/// A continuous column must lose a good part of its range, or its bounds would creep.
bool Domain::is_worth_a_step(const BoundChange& change) const {
  const auto [column, is_upper, limit] = change;
  const double range = upper_[column] - lower_[column];
  const double gain = is_upper ? upper_[column] - limit : limit - lower_[column];
  return std::abs(limit) <= largest_implied_bound &&
         gain >= (model_.is_integer(column) ? 0.5 : 1e-3 + (range < infinity ? range : std::abs(limit)) / 4);
}

/// A rehearsal changes nothing, and only returns whether there is anything to deduce.
bool Domain::deduce(int constraint, double error, bool is_rehearsal) {
  const Constraint state = constraints_[constraint];
  const double slack = state.side + feasibility_tolerance + error - state.least;
  if (slack < 0 && state.infinite == 0) {
    if (!is_rehearsal) fail(constraint);
    return true;
  }
  for (const Term& term : terms_[constraint]) {
    const auto [column, factor] = term;
    const double range = upper_[column] - lower_[column];
    ++work_;
    if (range == 0) continue;
    const bool is_upper = factor > 0;
    const double near = is_upper ? lower_[column] : upper_[column];
    if (state.infinite > 0 ? !std::isinf(near) : std::abs(factor) * range <= slack) {
      if (state.infinite > 0 ? reach_of(term) < infinity : reach_of(term) <= slack) break;
      continue;
    }
    double limit = (state.infinite > 0 ? 0 : near) + slack / factor;
    if (model_.is_integer(column)) limit = is_upper ? std::floor(limit) : std::ceil(limit);
    if (!is_worth_a_step({column, is_upper, limit})) continue;
    if (is_rehearsal) return true;
    tighten({column, is_upper, limit}, constraint);
  }
  return false;
}

void Domain::undo(Mark mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    const Step& step = trail_.back();
    last_step_[step.change.bound()] = step.previous;
    move({step.change.column, step.change.is_upper, step.before}, false);
  }
  for (Helper& helper : propagators_) helper.seen = std::min(helper.seen, mark);
  for (const int constraint : queue_) constraints_[constraint].queued = false;
  queue_.clear();
  empty_ = false;
}

}  // namespace coppice::mip
