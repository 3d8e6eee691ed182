#pragma once

#include <deque>
#include <functional>

#include "engine/base/random.hpp"
#include "jobs/tsp/tour/neighbours.hpp"
#include "jobs/tsp/tour/ring.hpp"

namespace coppice::tsp {

/// Iterated local search. Its moves are Or-opt, in the general form that swaps two neighbouring paths, and
/// for symmetric lengths Lin and Kernighan's chains of reversals. A kick is a double bridge among near
/// cities.
class Improver {
 public:
  Improver(const Lengths& lengths, const Neighbours& neighbours, std::uint64_t seed);

  /// Starts from a tour that has the fixed edges.
  void load(std::span<const int> tour);
  /// To a local optimum.
  void settle(const std::function<bool()>& interrupt);
  /// Keeps what a kick and its repair give, unless that is longer. True if it is shorter.
  bool kick();
  [[nodiscard]] std::vector<int> tour() const { return ring_.cities(); }

 private:
  void wake(int city);
  double improve_next();
  double swap_paths(int first);
  double reverse_paths(int first);
  void deepen(int first, int last, double gain);
  [[nodiscard]] bool was_added(int one, int other) const;

  const Lengths& lengths_;
  const Neighbours& neighbours_;
  Random random_;
  Ring ring_;
  double noise_ = 0;
  std::deque<int> awake_;
  std::vector<std::uint8_t> is_awake_;

  // Of the chain at hand.
  std::vector<Edge> added_;
  std::vector<int> loose_ends_;
  double best_gain_ = 0;
  std::size_t best_depth_ = 0;
};

}  // namespace coppice::tsp
