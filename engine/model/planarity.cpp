#include "engine/model/planarity.hpp"

#include <lemon/planarity.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <set>

namespace coppice {

bool is_planar(int nodes, const std::vector<std::pair<int, int>>& edges) {
  std::set<std::pair<int, int>> distinct;
  for (const auto& [from, to] : edges) distinct.insert(std::minmax(from, to));
  lemon::SmartGraph graph;
  for (int node = 0; node < nodes; ++node) graph.addNode();
  for (const auto& [from, to] : distinct) {
    graph.addEdge(lemon::SmartGraph::nodeFromId(from), lemon::SmartGraph::nodeFromId(to));
  }
  return lemon::checkPlanarity(graph);
}

}  // namespace coppice
