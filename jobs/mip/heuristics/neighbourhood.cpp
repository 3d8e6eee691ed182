#include <algorithm>
#include <cmath>

#include "engine/relax/sub_mip.hpp"
#include "jobs/mip/heuristics/heuristics.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

constexpr int most_nodes = 200;
/// A sub-MIP that presolve leaves larger than this share of the model is no easier than the model.
constexpr double largest_share = 0.8;

/// The model without cuts, which would cost a short search more than they save.
/// Continuous columns have the LP's bounds, so a parameter stays where it is.
Milp own_rows(Subproblem& node) {
  const Milp& model = node.model();
  Milp copy = model.without_rows();
  for (int column = 0; column < model.column_count(); ++column) {
    if (model.is_integer(column)) continue;
    copy.lower[column] = node.lp().model().lower[column];
    copy.upper[column] = node.lp().model().upper[column];
  }
  for (int row = 0; row < node.model_rows(); ++row)
    copy.add_row(model.rows[row], model.row_lower[row], model.row_upper[row]);
  return copy;
}

}  // namespace

std::int64_t NeighbourhoodSearch::run(Subproblem& node, Kind kind, std::int64_t budget) {
  constexpr std::int64_t work_to_build = 50;
  if (!node.model().sets.empty() || (kind == Kind::rins && node.incumbent().empty())) return 0;
  const std::span<const double> values = node.lp().values();
  Milp sub = own_rows(node);
  std::vector<int> agreed;
  for (const int column : node.integers()) {
    const double target = kind == Kind::rins ? node.incumbent()[column] : std::nearbyint(values[column]);
    if (std::abs(values[column] - target) <= integrality_tolerance) {
      agreed.push_back(column);
    } else if (kind == Kind::rens) {
      sub.lower[column] = std::floor(values[column]);
      sub.upper[column] = std::ceil(values[column]);
    }
  }
  const double agreement = static_cast<double>(agreed.size()) / static_cast<double>(node.integers().size());
  if (agreement < 0.3) return work_to_build;
  // Columns with a small reduced cost are the likeliest to differ in a better solution, so they stay free.
  const std::span<const double> reduced_costs = node.lp().reduced_costs();
  std::vector<std::pair<double, int>> order;
  order.reserve(agreed.size());
  for (const int column : agreed) {
    order.emplace_back(-(std::abs(reduced_costs[column]) + 1e-9) * (0.2 + node.random().unit()), column);
  }
  std::ranges::sort(order);
  const double open = static_cast<double>(node.integers().size() - agreed.size()) + 1;
  const auto spare =
      static_cast<std::size_t>(std::min(open * spare_, static_cast<double>(agreed.size()) / 2));
  order.resize(order.size() - spare);
  for (const auto& [rank, column] : order)
    sub.lower[column] = sub.upper[column] = std::nearbyint(values[column]);

  Reduced reduced(std::move(sub));
  SubMipOutcome outcome{{}, 0, true};
  if (presolve(reduced)) {
    if (reduced.model.column_count() == 0) {
      outcome.solution.emplace();
    } else if (reduced.model.column_count() > largest_share * node.model().column_count() &&
               static_cast<double>(std::ranges::count(reduced.model.integer, 1)) >
                   largest_share * count_of(node.integers())) {
      outcome.exhausted = false;
    } else {
      outcome = search_sub_mip(reduced.model, {node.cutoff(), most_nodes, budget}, node.interrupt());
    }
  }
  const double before = node.best_cost();
  if (outcome.solution) node.offer(reduced.postsolve.expand(*outcome.solution));
  if (!outcome.exhausted) {
    spare_ /= 2;
  } else if (node.best_cost() == before) {
    spare_ = std::min(2 * spare_ + 0.25, 20.0);
  }
  return work_to_build + outcome.work;
}

}  // namespace coppice::mip
