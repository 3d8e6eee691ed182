#include "jobs/location/dantzig_wolfe.hpp"

#include <numeric>

#include "engine/relax/lp.hpp"
#include "jobs/location/heuristics.hpp"

namespace coppice::location {
namespace {

/// The LP's columns are the customers' prices, what each site earns, and a toll on every site for each of the
/// two limits on their number. It maximises.
Milp dual_master(const Costs& costs) {
  Milp model;
  model.offset = -costs.offset();
  for (int customer = 0; customer < costs.customers(); ++customer) model.add_column(-1, 0, 0, false);
  for (int site = 0; site < costs.sites(); ++site) model.add_column(1, 0, infinity, false);
  model.add_column(costs.instance().most_open, 0, infinity, false);
  model.add_column(-1, 0, infinity, false);
  return model;
}

Cut row_of(const Costs& costs, const DantzigWolfe::Column& column) {
  const int tolls = costs.customers() + costs.sites();
  Cut row{{{costs.customers() + column.site, -1}, {tolls, -1}, {tolls + 1, 1}}, costs.opening(column.site)};
  for (const int customer : column.customers) {
    row.terms.push_back({customer, 1});
    row.upper += costs.row(column.site)[customer];
  }
  return row;
}

DantzigWolfe::Column best_column(const Costs& costs, int site, std::span<const double> prices) {
  DantzigWolfe::Column column{site, {}};
  for (int customer = 0; customer < costs.customers(); ++customer) {
    if (costs.row(site)[customer] < prices[customer]) column.customers.push_back(customer);
  }
  return column;
}

void drop_idle_columns(Lp& lp, std::vector<DantzigWolfe::Column>& columns) {
  std::vector<int> rows;
  std::vector<DantzigWolfe::Column> kept;
  for (int row = 0; row < count_of(columns); ++row)
    lp.is_slack(row) && 2 * row < count_of(columns) ? rows.push_back(row)
                                                    : kept.push_back(std::move(columns[row]));
  lp.remove_rows(rows);
  columns = std::move(kept);
}

}  // namespace

void DantzigWolfe::Worker::explore(const Node& node, TreeContext<DantzigWolfe>& context) {
  const Costs& costs = problem_.costs();
  const Board board(context, problem_.instance.resolution);
  Node next = node;
  Branch tried = whole_problem(costs);
  tried.prices = next.prices;
  double best = Lagrangian(costs, tried).bound();
  board.raise_floor(best);
  if (next.columns.empty()) {
    double scale = std::reduce(next.prices.begin(), next.prices.end());
    for (int site = 0; site < costs.sites(); ++site) {
      next.columns.push_back(best_column(costs, site, next.prices));
      scale +=
          0.01 * std::abs(costs.opening(site));  // all prices may be 0, and a tiny box would show no gain
    }
    next.reach = 1e-9 + 0.005 * scale / costs.customers();
  }
  Milp model = dual_master(costs);
  for (const Column& column : next.columns) {
    const Cut row = row_of(costs, column);
    model.add_row(row.terms, -infinity, row.upper);
  }
  Lp lp(std::move(model), board.interrupt());
  do {
    for (int customer = 0; customer < costs.customers(); ++customer)
      lp.set_bounds(customer, next.prices[customer] - next.reach, next.prices[customer] + next.reach);
    const LpStatus status = lp.solve();
    if (status == LpStatus::unfinished) break;
    context.count_nodes();
    // If nothing in the box is better than its centre, nothing at all is, for the bound is concave.
    if (status != LpStatus::optimal || -lp.objective() <= best + 1e-10 * std::abs(best) + 1e-13) return;
    std::copy_n(lp.values().begin(), costs.customers(), tried.prices.begin());
    const Lagrangian lagrangian(costs, tried);
    std::vector<Column> added;
    std::vector<Cut> rows;
    for (int site = 0; site < costs.sites(); ++site) {
      Column column = best_column(costs, site, tried.prices);
      Cut row = row_of(costs, column);
      if (dot(row.terms, lp.values()) <= row.upper + 1e-11 * std::abs(best)) continue;
      added.push_back(std::move(column));
      rows.push_back(std::move(row));
    }
    if (lagrangian.bound() <= best && rows.empty()) return;
    if (lagrangian.bound() > best) {
      std::tie(best, next.prices) = std::pair(lagrangian.bound(), tried.prices);
      next.reach *= rows.empty() ? 2 : 1;
      improve_and_offer(costs, lagrangian.chosen(tried), tried, board);
      if (board.raise_floor(best)) return;
      if (count_of(next.columns) > 3 * (costs.sites() + costs.customers()))
        drop_idle_columns(lp, next.columns);
    }
    board.count_work(300 * iteration_cost(lp.model()));
    lp.add_cuts(rows);
    next.columns.insert(next.columns.end(), added.begin(), added.end());
  } while (!context.must_yield());
  context.keep(next);
}

}  // namespace coppice::location
