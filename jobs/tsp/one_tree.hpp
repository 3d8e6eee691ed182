#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "jobs/tsp/lengths.hpp"

namespace coppice::tsp {

struct Link {
  int from = 0;
  int to = 0;
  double length = 0;
  bool is_forced = false;

  static auto fields(auto& self) { return std::tie(self.from, self.to, self.length, self.is_forced); }
};

/// Held and Karp's bound on a sparse graph: the least spanning tree of all cities but 0, and two edges at 0,
/// where each city adds its weight to its edges.
class OneTree {
 public:
  struct Ascent {
    int iterations = 0;
    int patience = 0;  ///< the step is halved after so many without a gain
    double pace = 0;   ///< the share of the gap that a step aims at
  };

  /// The links must outlive the use.
  void load(int cities, std::span<const Link> links);
  /// Infinity if the graph has no 1-tree.
  double compute(std::span<const double> weights);
  /// Leaves the best weights and their 1-tree, and returns its bound. `target` is about the shortest tour's
  /// length.
  double ascend(std::vector<double>& weights, Ascent& ascent, double target, const Board& board);

  [[nodiscard]] bool is_tour() const;
  [[nodiscard]] int degree(int city) const { return degrees_[city]; }
  /// Places among the links.
  [[nodiscard]] const std::vector<int>& chosen() const { return chosen_; }
  /// For each link, by how much the bound rises if it is taken out of the tree or forced into it.
  [[nodiscard]] std::vector<double> penalties(std::span<const double> weights) const;

 private:
  struct Arc {
    int to = 0;
    int link = 0;
    double length = 0;  ///< minus infinity if forced
  };

  void rise(int place, int city);
  int pop_nearest();
  bool choose_at_first_city(std::span<const double> weights);

  std::span<const Link> links_;
  std::vector<int> starts_;
  std::vector<Arc> arcs_;
  std::vector<int> chosen_;  ///< the last two are at city 0
  std::vector<int> degrees_;
  std::vector<int> link_up_;  ///< of each city, towards city 1
  std::vector<int> order_;    ///< when each city came in
  std::vector<double> keys_;
  std::vector<int> heap_;
  std::vector<int> places_;
};

/// The same on all edges, in quadratic time.
class CompleteTree {
 public:
  /// None if it was interrupted.
  static std::optional<CompleteTree> compute(const Lengths& lengths, std::span<const double> weights,
                                             const std::function<bool()>& interrupt);

  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }
  /// The edges of all 1-trees whose bound is under the cutoff.
  [[nodiscard]] std::vector<Edge> useful_edges(const Lengths& lengths, std::span<const double> weights,
                                               double cutoff) const;

 private:
  double bound_ = 0;
  std::vector<Edge> edges_;  ///< from a parent, in the order of their choice; the last two are at city 0
};

}  // namespace coppice::tsp
