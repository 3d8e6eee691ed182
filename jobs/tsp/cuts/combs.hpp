#pragma once

#include <functional>
#include <unordered_set>

#include "jobs/tsp/cuts/comb_builder.hpp"
#include "jobs/tsp/cuts/shrunk.hpp"

namespace coppice::tsp {

/// Finds violated blossoms and combs. It works on the solution's skeleton, in which each path of edges of
/// weight 1 is one edge. Each way of finding them gives seeds to a CombBuilder.
class CombFinder {
 public:
  explicit CombFinder(const Support& solution);

  /// Blossoms, with the handles that a cut tree gives (Letchford, Reinelt and Theis). It misses none.
  void try_cut_trees();
  /// Blossoms of a graph in which some sets with a border of 2, drawn at random, are nodes. Their handles are
  /// the clusters that form when edges join in the order of their distance from a whole number.
  void try_shrinking(Random& random, double share);
  /// Starts from a comb that an earlier solution violated.
  void try_near(const Inequality& comb);

  std::vector<Inequality> take() { return std::exchange(found_, {}); }

 private:
  struct Path {
    int end = -1;
    std::vector<int> inner;
  };

  Support make_skeleton(const Support& solution);
  void try_groups(const std::vector<int>& groups);
  void try_seed(const Comb& seed);
  void merge_triangles(Random& random, double share, const std::vector<int>& order);
  [[nodiscard]] NodeSet expanded(const std::vector<int>& members);

  std::vector<int> place_of_;  ///< of each node in the skeleton, or -1
  std::vector<int> node_at_;
  std::vector<Path> paths_;  ///< from each place
  Support skeleton_;
  CombBuilder builder_;
  Shrunk shrunk_;
  std::vector<std::uint8_t> marks_;
  std::unordered_set<std::uint64_t> tried_;
  std::vector<Inequality> found_;
};

}  // namespace coppice::tsp
