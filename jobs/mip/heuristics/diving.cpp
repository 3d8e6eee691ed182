#include <algorithm>
#include <cmath>

#include "jobs/mip/heuristics/excursion.hpp"
#include "jobs/mip/heuristics/heuristics.hpp"

namespace coppice::mip {
namespace {

constexpr int most_backtracks = 8;

struct Move {
  bool up = false;
  double penalty = infinity;  ///< the least one is made
};

Move rate(Subproblem& node, DiveRule rule, const Pseudocosts* pseudocosts, int column) {
  const double value = node.lp().values()[column];
  const double fraction = value - std::floor(value);
  const Locks& locks = node.locks(column);
  const auto distance = [&](bool up) { return up ? 1 - fraction : fraction; };
  switch (rule) {
    case DiveRule::fewest_locks: {
      // A column that can be rounded at any time is pushed the hard way, or the LP would never notice.
      if (locks.down == 0 || locks.up == 0) return {locks.down == 0, 1e6 + distance(locks.down == 0)};
      const bool up = locks.up == locks.down ? fraction > 0.5 : locks.up < locks.down;
      return {up, (up ? locks.up : locks.down) + distance(up)};
    }
    case DiveRule::pseudocost: {
      if (pseudocosts == nullptr) break;
      const double down_rise = fraction * pseudocosts->estimate(column, false);
      const double up_rise = (1 - fraction) * pseudocosts->estimate(column, true);
      const bool up = fraction > 0.7 || (fraction > 0.3 && up_rise < down_rise);
      const double unit = 1e-3 * pseudocosts->mean() + 1e-12;
      return {up, ((up ? up_rise : down_rise) + unit) / ((up ? down_rise : up_rise) + unit)};
    }
    case DiveRule::vector_length: {
      const double cost = node.model().cost[column];
      const bool up = cost >= 0;
      return {up, distance(up) * (std::abs(cost) + 1e-6) / (locks.down + locks.up + 1)};
    }
    case DiveRule::guided:
      if (!node.incumbent().empty()) {
        const bool up = node.incumbent()[column] > value;
        return {up, distance(up)};
      }
      return {true, distance(true)};
    case DiveRule::nearest: break;
  }
  return {fraction > 0.5, distance(fraction > 0.5)};
}

}  // namespace

void dive(Subproblem& node, Attempt& attempt) {
  const Excursion excursion(node);
  Domain& domain = node.domain();
  const std::int64_t end = node.lp().work() + attempt.budget;
  const auto solve = [&] {
    return node.solve(static_cast<int>(std::clamp<std::int64_t>(end - node.lp().work(), 1, 1 << 30)));
  };
  for (int backtracks = 0; !node.fractional().empty();) {
    if (node.lp().work() >= end) return;
    Move best;
    int chosen = node.fractional().front();
    for (const int column : node.fractional()) {
      Move move = rate(node, attempt.rule, attempt.pseudocosts, column);
      move.penalty *= 1 + 1e-3 * node.random().unit();
      if (move.penalty < best.penalty) std::tie(best, chosen) = std::pair(move, column);
    }
    const double below = std::floor(node.lp().values()[chosen]);
    const auto side = [&](bool up) { return BoundChange{chosen, !up, up ? below + 1 : below}; };
    node.fix_by_reduced_costs();
    if (!domain.propagate()) return;
    const Domain::Mark mark = domain.mark();
    domain.tighten(side(best.up));
    LpStatus status = solve();
    if (status == LpStatus::pruned && ++backtracks <= most_backtracks) {
      domain.undo(mark);
      domain.tighten(side(!best.up));
      status = solve();
    }
    if (status != LpStatus::optimal) return;
    if (!node.fractional().empty()) round_by_locks(node);
  }
  node.offer(node.lp().values());
}

}  // namespace coppice::mip
