#pragma once

#include <vector>

namespace coppice {

struct WeightedEdge {
  int from = 0;
  int to = 0;
  double weight = 0;
};

/// Gomory and Hu's tree of an undirected graph: the lightest edge between two nodes of the tree has the
/// weight of their minimum cut, and splits the nodes as that cut does.
struct CutTree {
  std::vector<int> parent;  ///< -1 for the root
  std::vector<double> weight;
};

CutTree cut_tree(int nodes, const std::vector<WeightedEdge>& edges);

}  // namespace coppice
