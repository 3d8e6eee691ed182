#include "jobs/expand/relaxation.hpp"

#include <cmath>

#include "jobs/expand/master.hpp"
#include "jobs/expand/steps.hpp"

namespace coppice::expand {
namespace {

constexpr int knapsack_steps = 2000;
constexpr int steps_in_round = 20;
/// Steps do not notice a limit that is broken by less.
constexpr double rough_share = 3e-3;
/// A larger gap says little about how well the LP must be solved.
constexpr double wide_gap = 0.03;

}  // namespace

double Relaxation::relaxed_bound(const Branch& branch) const {
  return tandem_.base - tandem_.knapsack(instance_, branch).relaxed(branch.room(instance_));
}

Relaxation::Outcome Relaxation::split_or_prune(Branch& branch, double cutoff) {
  const Knapsack::Filling filling =
      tandem_.knapsack(instance_, branch).solve(branch.room(instance_), knapsack_steps);
  branch.bound = std::max(branch.bound, tandem_.base - filling.most);
  choice_ = branch.built();
  choice_.insert(choice_.end(), filling.names.begin(), filling.names.end());
  return branch.bound >= cutoff ? Outcome::pruned : Outcome::split;
}

Relaxation::Outcome Relaxation::conclude(Branch& branch, double cutoff, const Board& board) {
  const std::vector<Route> routes = branch.routes(instance_);
  if (instance_.price_of(instance_.design_of(routes)) > instance_.budget)
    return split_or_prune(branch, cutoff);
  cost_ = instance_.cost_of(routes);
  board.offer(cost_, pack(routes));
  return Outcome::routed;
}

std::optional<Relaxation::Outcome> Relaxation::solve_by_steps(Branch& branch, double cutoff,
                                                              const Board& board, const Interrupt& pause,
                                                              double patience) {
  for (std::optional<double> earlier;;) {
    if (!pricing_.add_paths(branch, tandem_, board)) return Outcome::paused;
    const double bound = relaxed_bound(branch);
    branch.bound = std::max(branch.bound, bound);
    if (branch.bound >= cutoff) return Outcome::pruned;
    pricing_.add_limits(branch, rough_share);
    if (earlier) {
      const double doubt = std::abs(branch.estimate - bound) + std::abs(branch.estimate - *earlier);
      const bool is_whole = branch.is_whole();  // then a split gains little, and more steps may prune it
      if (doubt <= patience * std::min(cutoff - bound, (is_whole ? small_gap : wide_gap) * bound)) break;
      const double overdue = branch.rounds - (is_whole ? 10 : 2) / patience;
      if (overdue >= 0 && doubt < wide_gap * bound) break;
      if (overdue >= 50) return {};
      if (pause()) return Outcome::paused;
    }
    earlier = std::exchange(branch.estimate, take_steps(instance_, branch, steps_in_round, board));
    ++branch.rounds;
  }
  if (std::ranges::count(branch.states, State::free) == 0) return {};
  return split_or_prune(branch, cutoff);
}

Relaxation::Outcome Relaxation::solve_by_simplex(Branch& branch, double cutoff, const Board& board,
                                                 const Interrupt& pause) {
  for (MasterSolution last;;) {
    const std::optional<int> paths = pricing_.add_paths(branch, tandem_, board);
    if (!paths) return Outcome::paused;
    const double bound = relaxed_bound(branch);
    const bool has_costs = branch.phase != Phase::minimised;
    if (has_costs) branch.bound = std::max(branch.bound, bound);
    if (branch.bound >= cutoff || (!has_costs && bound > 10 * negligible)) return Outcome::pruned;
    const bool is_solved = last.status == LpStatus::optimal;
    const bool is_final = is_solved && *paths + pricing_.add_limits(branch, negligible) == 0;
    if (is_final) {
      const bool overflows = last.overflow > negligible;
      if (has_costs != overflows) return has_costs ? conclude(branch, cutoff, board) : Outcome::pruned;
      branch.phase = has_costs ? Phase::minimised : Phase::forbidden;
    } else if (is_solved && pause()) {
      return Outcome::paused;
    }
    last = solve_master(instance_, branch, board);
    if (last.status == LpStatus::unfinished) return Outcome::paused;
    if (last.status == LpStatus::optimal) continue;
    if (last.status != LpStatus::pruned || branch.phase != Phase::forbidden)
      throw std::runtime_error("a flow problem could not be solved; its numbers may span too wide a range");
    if (is_final) return Outcome::pruned;  // the overflow was tiny, but real
    branch.phase = Phase::minimised;
  }
}

Relaxation::Outcome Relaxation::solve(Branch& branch, double cutoff, const Board& board,
                                      const Interrupt& pause, double patience) {
  if (!branch.settle(instance_)) return Outcome::pruned;
  if (branch.phase == Phase::steps) {
    if (const std::optional<Outcome> outcome = solve_by_steps(branch, cutoff, board, pause, patience))
      return *outcome;
    branch.phase = Phase::fined;
    std::erase_if(branch.paths, [](const Path& path) { return path.share == 0; });
  }
  return solve_by_simplex(branch, cutoff, board, pause);
}

}  // namespace coppice::expand
