#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "jobs/tsp/cuts/support.hpp"

namespace coppice::tsp {

/// A support graph in which nodes merge. A group has the name of one of its members.
class Shrunk {
 public:
  struct Arc {
    int to = 0;
    double weight = 0;
  };

  /// Begins anew, with each node on its own.
  void reset(const Support& support);

  /// Returns the name of the new group.
  int merge(int one, int other);
  /// Merges the groups of an edge that is at least as heavy as half of each one's border, which never raises
  /// the border. It starts from the nodes in their order, and asks `agrees(one, other, weight)` before each
  /// merge.
  template <class Agrees>
  void merge_heavy_edges(std::vector<int> waiting, const Agrees& agrees) {
    while (!waiting.empty()) {
      const int group = waiting.back();
      waiting.pop_back();
      for (const auto [to, weight] : arcs_[group]) {
        if (2 * weight < std::max(borders_[group], borders_[to]) - 10 * whole || groups_ <= 3 ||
            !agrees(group, to, weight))
          continue;
        waiting.push_back(merge(group, to));
        break;
      }
    }
  }

  [[nodiscard]] int size() const { return count_of(arcs_); }
  [[nodiscard]] int size_of(int group) const { return sizes_[group]; }
  [[nodiscard]] double border(int group) const { return borders_[group]; }
  [[nodiscard]] const std::vector<Arc>& arcs(int group) const { return arcs_[group]; }
  void add_members(int group, std::vector<int>& nodes) const;
  [[nodiscard]] std::vector<WeightedEdge> edges() const;

 private:
  std::vector<std::vector<Arc>> arcs_;
  std::vector<int> next_;  ///< the members of a group form a ring
  std::vector<int> sizes_;
  std::vector<double> borders_;
  int groups_ = 0;
};

/// Those of more than one node.
std::vector<std::vector<int>> components_of(int nodes, const std::vector<WeightedEdge>& edges);

/// Calls `visit` with one side of each light cut in the cut trees of a graph's components.
void for_each_tree_cut(int nodes, const std::vector<WeightedEdge>& edges, double lighter_than,
                       const std::function<void(const std::vector<int>&)>& visit);

}  // namespace coppice::tsp
