#include "jobs/tsp/cuts/subtours.hpp"

#include <cmath>

#include "jobs/tsp/cuts/shrunk.hpp"

namespace coppice::tsp {

/// Of the runs that end at one node, only the shortest is taken.
std::vector<NodeSet> runs_near(const Support& solution, double wanted, double reach) {
  const int size = solution.size();
  const int longest = std::min(size - 2, 2000);
  std::vector<double> backward(size);  // the weight from each node to those of the run before it
  std::vector<NodeSet> runs;
  std::vector<bool> is_taken(size + 1);
  for (int first = size - 1; first >= 0; --first) {
    for (const Support::Arc& arc : solution.arcs(first)) {
      if (arc.to > first) backward[arc.to] += arc.weight;
    }
    double border = 2;
    double least = reach;
    int end = 0;
    for (int last = first + 1; last < std::min(size, first + longest); ++last) {
      border += 2 - 2 * backward[last];
      if (std::abs(border - wanted) < least - whole)
        std::tie(least, end) = std::pair(std::abs(border - wanted), last + 1);
    }
    if (end > 0 && !is_taken[end]) runs.emplace_back(first, end);
    is_taken[end] = true;
  }
  return runs;
}

std::vector<Inequality> subtour_cuts(const Support& solution, bool is_exact) {
  std::vector<Inequality> cuts;
  const auto add = [&](const NodeSet& set) {
    if (set.size() < solution.size()) cuts.push_back({{set.smaller_side(solution.size())}, 2});
  };
  const double enough = 2 - least_violation;
  for (const NodeSet& run : runs_near(solution, 0, enough)) add(run);
  const std::vector<std::vector<int>> components = components_of(solution.size(), solution.edges());
  for (const std::vector<int>& members : components) add(NodeSet(members));

  Shrunk shrunk;
  shrunk.reset(solution);
  const auto add_groups = [&](const std::vector<int>& groups) {
    std::vector<int> members;
    for (const int group : groups) shrunk.add_members(group, members);
    add(NodeSet(members));
  };
  std::vector<int> nodes(solution.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  shrunk.merge_heavy_edges(nodes, [&](int one, int other, double weight) {
    const double border = shrunk.border(one) + shrunk.border(other) - 2 * weight;
    if (border < std::min(shrunk.border(one), shrunk.border(other)) - least_violation)
      add_groups({one, other});
    return true;
  });
  if (is_exact) for_each_tree_cut(solution.size(), shrunk.edges(), enough, add_groups);
  return cuts;
}

}  // namespace coppice::tsp
