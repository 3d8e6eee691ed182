#include "jobs/tsp/cuts/rounding.hpp"

#include "jobs/tsp/tour/greedy.hpp"
#include "jobs/tsp/tour/improver.hpp"

namespace coppice::tsp {

std::vector<int> rounded_tour(const Graph& graph, const Support& solution) {
  std::vector<WeightedEdge> edges = solution.edges();
  std::ranges::stable_sort(edges, std::greater(), &WeightedEdge::weight);
  std::vector<Edge> arcs(edges.size());
  std::ranges::transform(edges, arcs.begin(),
                         [&](const WeightedEdge& edge) { return graph.arc_of({edge.from, edge.to}); });
  std::erase_if(arcs, [](const Edge& arc) { return arc.from == arc.to; });
  return greedy_tour(graph.lengths(), arcs);
}

void improve_tour(const Graph& graph, const Subproblem& node, std::span<const int> tour, int kicks,
                  std::uint64_t seed, const Board& board) {
  std::vector<Edge> arcs;
  for (const Subproblem::Column& column : node.columns) {
    if (const Edge arc = graph.arc_of(column.edge); arc.from != arc.to) arcs.push_back(arc);
  }
  const Neighbours neighbours = neighbours_by(graph.lengths(), arcs);
  Improver improver(graph.lengths(), neighbours, seed);
  improver.load(tour);
  improver.settle(board.interrupt());
  for (int kick = 0; kick < kicks && !board.is_stopping(); ++kick) improver.kick();
  const std::vector<int> improved = improver.tour();
  board.offer(graph.lengths().of_tour(improved), improved);
}

}  // namespace coppice::tsp
