#pragma once

#include <span>
#include <vector>

#include "jobs/tsp/lengths.hpp"

namespace coppice::tsp {

/// The undirected graph of the LP. Its nodes are numbered along a good tour, so that the sets of a cut are
/// few runs of numbers. An asymmetric instance has two nodes for each city, an entrance and then an exit,
/// with a fixed edge between them (Jonker and Volgenant).
class Graph {
 public:
  Graph(const Lengths& lengths, std::span<const int> order)
      : lengths_(lengths),
        shift_(lengths.instance().is_symmetric ? 0 : 1),
        cities_(order.begin(), order.end()),
        places_(order.size()) {
    for (int at = 0; at < count_of(order); ++at) places_[order[at]] = at;
  }

  [[nodiscard]] const Lengths& lengths() const { return lengths_; }
  [[nodiscard]] int size() const { return count_of(cities_) << shift_; }

  [[nodiscard]] double length(const Edge& edge) const {
    if (shift_ == 1 && (edge.from & 1) == (edge.to & 1)) return infinity;
    const auto [from, to] = arc_of(edge);
    const double given = from == to ? 0 : lengths_(from, to);
    return given == infinity ? given : std::min(given, longest_);
  }
  /// Shortens the edges that no tour under the cutoff can have, since huge numbers would ruin the LP's
  /// precision.
  void follow(double cutoff) { longest_ = lengths_.beyond(cutoff); }
  /// Between cities. That of a city's own edge leads to itself.
  [[nodiscard]] Edge arc_of(const Edge& edge) const {
    const Edge arc{cities_[edge.from >> shift_], cities_[edge.to >> shift_]};
    return (edge.to & shift_) == 0 ? arc : Edge{arc.to, arc.from};
  }
  [[nodiscard]] Edge edge_of(const Edge& arc) const {
    return undirected((places_[arc.from] << shift_) + shift_, places_[arc.to] << shift_);
  }
  [[nodiscard]] std::vector<Edge> fixed_edges() const {
    std::vector<Edge> edges;
    for (const Edge& arc : lengths_.instance().fixed) edges.push_back(edge_of(arc));
    for (int city = 0; shift_ == 1 && city < count_of(cities_); ++city)
      edges.push_back(edge_of({city, city}));
    return edges;
  }

 private:
  const Lengths& lengths_;
  int shift_;
  double longest_ = infinity;
  std::vector<int> cities_;
  std::vector<int> places_;
};

}  // namespace coppice::tsp
