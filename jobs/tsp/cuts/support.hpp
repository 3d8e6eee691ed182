#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "engine/base/numbers.hpp"
#include "engine/model/cut_tree.hpp"
#include "jobs/tsp/cuts/inequality.hpp"

namespace coppice::tsp {

/// An LP value this close to 0 or 1 counts as that.
inline constexpr double whole = 1e-7;
/// A cut must be violated by this much.
inline constexpr double least_violation = 1e-3;

/// A graph with weights on its edges, such as the nonzero part of an LP solution.
class Support {
 public:
  struct Arc {
    int to = 0;
    int edge = 0;
    double weight = 0;
  };

  Support(int nodes, std::vector<WeightedEdge> edges)
      : edges_(std::move(edges)), starts_(nodes + 2), arcs_(2 * edges_.size()), marks_(nodes) {
    for (const WeightedEdge& edge : edges_) {
      ++starts_[edge.from + 2];
      ++starts_[edge.to + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (int at = 0; at < count_of(edges_); ++at) {
      const auto [from, to, weight] = edges_[at];
      arcs_[starts_[from + 1]++] = {to, at, weight};
      arcs_[starts_[to + 1]++] = {from, at, weight};
    }
  }

  [[nodiscard]] int size() const { return count_of(marks_); }
  [[nodiscard]] const std::vector<WeightedEdge>& edges() const { return edges_; }
  [[nodiscard]] std::span<const Arc> arcs(int node) const {
    return {arcs_.data() + starts_[node], arcs_.data() + starts_[node + 1]};
  }

  /// Calls visit(arc, is_inside) for each arc out of a node of the set. One thread may do so at a time.
  template <class Visit>
  void for_each_arc(const NodeSet& set, const Visit& visit) const {
    const int mark = ++mark_;
    set.for_each([&](int node) { marks_[node] = mark; });
    for (std::size_t run = 0; run < set.ends().size(); run += 2) {
      for (int at = starts_[set.ends()[run]], end = starts_[set.ends()[run + 1]]; at < end; ++at)
        visit(arcs_[at], marks_[arcs_[at].to] == mark);
    }
  }
  /// The weight of the edges that leave the set.
  [[nodiscard]] double border(const NodeSet& set) const {
    double sum = 0;
    for_each_arc(
        set, [&](const Arc& arc, bool is_inside) { sum += static_cast<double>(!is_inside) * arc.weight; });
    return sum;
  }
  [[nodiscard]] double violation(const Inequality& cut) const {
    double rest = cut.side;
    for (const NodeSet& set : cut.sets) rest -= border(set);
    return rest;
  }

 private:
  std::vector<WeightedEdge> edges_;
  std::vector<int> starts_;
  std::vector<Arc> arcs_;
  mutable std::vector<int> marks_;
  mutable int mark_ = 0;
};

}  // namespace coppice::tsp
