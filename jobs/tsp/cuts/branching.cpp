#include "jobs/tsp/cuts/branching.hpp"

#include <unordered_set>

#include "jobs/tsp/cuts/subtours.hpp"

namespace coppice::tsp {
namespace {

constexpr std::size_t tried_edges = 24;
constexpr std::size_t tried_sets = 32;
constexpr std::size_t finalists = 4;

template <class Item>
std::vector<Item> best_of(std::vector<std::pair<double, Item>> scored, std::size_t count) {
  std::ranges::stable_sort(scored, std::greater(), &std::pair<double, Item>::first);
  std::vector<Item> items;
  for (auto& [score, item] : std::span(scored).first(std::min(count, scored.size())))
    items.push_back(std::move(item));
  return items;
}

/// Sets whose border is about 3. Long edges on it promise a large rise.
std::vector<NodeSet> candidate_sets(const Graph& graph, const Subproblem& node, const Support& solution) {
  std::vector<NodeSet> sets = runs_near(solution, 3, 0.5);
  for (const Subproblem::Row& row : node.rows)
    sets.insert(sets.end(), row.cut.sets.begin(), row.cut.sets.end());
  std::vector<std::pair<double, NodeSet>> scored;
  std::unordered_set<std::uint64_t> seen;
  for (NodeSet& set : sets) {
    double border = 0;
    double length = 0;
    std::uint64_t fractional = 0;
    solution.for_each_arc(set, [&](const Support::Arc& arc, bool is_inside) {
      if (is_inside) return;
      border += arc.weight;
      const WeightedEdge& edge = solution.edges()[arc.edge];
      length += std::min(arc.weight, 1 - arc.weight) * std::abs(graph.length({edge.from, edge.to}));
      fractional += arc.weight < 1 - whole ? scramble(arc.edge + 1) : 0;
    });
    const double nearness = 1 - std::abs(border - 3);
    if (nearness > 0.4 && set.size() > 2 && seen.insert(fractional).second)
      scored.emplace_back(nearness * nearness * (1 + length), std::move(set));
  }
  return best_of(std::move(scored), tried_sets);
}

/// Returns a column of the LP.
std::optional<Lp::Trial> strongest(Lp& lp, const Subproblem& node, double cutoff) {
  if (lp.solve() != LpStatus::optimal) return {};
  std::vector<int> columns;
  std::vector<std::pair<double, int>> scored;
  for (int column = 0; column < lp.model().column_count(); ++column) {
    const double distance = std::min(lp.values()[column], 1 - lp.values()[column]);
    if (distance < 10 * whole) continue;
    column < count_of(node.columns)
        ? void(scored.emplace_back(distance * distance * std::sqrt(1 + std::abs(lp.model().cost[column])),
                                   column))
        : columns.push_back(column);
  }
  for (const int column : best_of(std::move(scored), tried_edges)) columns.push_back(column);
  const double gap = std::max(cutoff - lp.objective(), 0.0);
  const auto ranked = [&](std::span<const int> tried, int iterations) {
    std::vector<std::pair<double, Lp::Trial>> trials;
    for (const Lp::Trial& trial : lp.try_branches(tried, cutoff, iterations))
      trials.emplace_back((std::min(trial.down, gap) + 1e-4 * gap) * (std::min(trial.up, gap) + 1e-4 * gap),
                          trial);
    return best_of(std::move(trials), finalists);
  };
  std::vector<Lp::Trial> trials = ranked(columns, 20);
  if (trials.empty()) return columns.empty() ? std::nullopt : std::optional(Lp::Trial{columns.back()});
  columns.clear();
  for (const Lp::Trial& trial : trials) columns.push_back(trial.column);
  const std::vector<Lp::Trial> finals = ranked(columns, 100);
  return finals.empty() ? trials.front() : finals.front();
}

}  // namespace

std::optional<std::array<Subproblem, 2>> branch(const Graph& graph, Subproblem node, const Support* solution,
                                                double cutoff, const Interrupt& interrupt) {
  std::vector<NodeSet> sets;
  std::optional<Lp::Trial> chosen;
  if (solution != nullptr) {
    sets = candidate_sets(graph, node, *solution);
    chosen = strongest(Relaxation(graph, node, interrupt, sets).lp(), node, cutoff);
  }
  if (!chosen) {
    const auto free = std::ranges::max_element(node.columns, {}, [](const Subproblem::Column& column) {
      return std::pair(column.lower < column.upper, column.place);
    });
    if (free == node.columns.end() || free->lower == free->upper) return {};
    chosen = {static_cast<int>(free - node.columns.begin())};
  }
  ++node.depth;
  node.history.clear();
  const int set = chosen->column - count_of(node.columns);
  std::array<Subproblem, 2> parts{node, node};
  if (set < 0) {
    parts[0].columns[chosen->column].upper = 0;
    parts[1].columns[chosen->column].lower = 1;
  } else {
    parts[0].rows.push_back({{{sets[set]}, 2}, Subproblem::Role::at_most});
    parts[1].rows.push_back({{{sets[set]}, 4}, Subproblem::Role::at_least});
  }
  if (chosen->down < chosen->up) std::swap(parts[0], parts[1]);
  return parts;
}

}  // namespace coppice::tsp
