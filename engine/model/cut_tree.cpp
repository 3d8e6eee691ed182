#include "engine/model/cut_tree.hpp"

#include <lemon/gomory_hu.h>
#include <lemon/smart_graph.h>

namespace coppice {

CutTree cut_tree(int nodes, const std::vector<WeightedEdge>& edges) {
  using Graph = lemon::SmartGraph;
  Graph graph;
  for (int node = 0; node < nodes; ++node) graph.addNode();
  for (const WeightedEdge& edge : edges)
    graph.addEdge(Graph::nodeFromId(edge.from), Graph::nodeFromId(edge.to));
  Graph::EdgeMap<double> weights(graph);
  for (Graph::EdgeIt edge(graph); edge != lemon::INVALID; ++edge)
    weights[edge] = edges[Graph::id(edge)].weight;
  lemon::GomoryHu<Graph, Graph::EdgeMap<double>> method(graph, weights);
  if (nodes > 0) method.run();
  CutTree tree;
  for (int node = 0; node < nodes; ++node) {
    tree.parent.push_back(Graph::id(method.predNode(Graph::nodeFromId(node))));
    tree.weight.push_back(method.predValue(Graph::nodeFromId(node)));
  }
  return tree;
}

}  // namespace coppice
