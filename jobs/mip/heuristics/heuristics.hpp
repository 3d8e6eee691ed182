#pragma once

// Searches for good solutions. Each starts from a node whose LP was just solved, offers what it finds, and
// leaves the node's bounds and basis as they were. Budgets and costs are in the units of Lp::work().

#include <cstdint>

#include "jobs/mip/pseudocosts.hpp"
#include "jobs/mip/subproblem.hpp"

namespace coppice::mip {

/// Rounds each fractional column in a direction that no row objects to. It leaves the LP solution in place.
void round_by_locks(Subproblem& node);

/// Fixes the integers one by one near their LP values, with propagation in between. The node must be solved
/// again afterwards.
void round_and_propagate(Subproblem& node);

enum class DiveRule : std::uint8_t { fewest_locks, pseudocost, vector_length, nearest, guided };
inline constexpr int dive_rules = 5;

/// Bounds one fractional column after another and solves again. So must the caller, afterwards.
void dive(Subproblem& node, DiveRule rule, const Pseudocosts& pseudocosts, std::int64_t budget);

/// Searches a sub-MIP around the LP solution: RINS (Danna, Rothberg and Le Pape) fixes the integers on which
/// it agrees with the incumbent, and RENS (Berthold) those that are whole. Returns the work done.
class NeighbourhoodSearch {
 public:
  enum class Kind : std::uint8_t { rens, rins };

  std::int64_t run(Subproblem& node, Kind kind, std::int64_t budget);

 private:
  /// How many more integers stay free, for each that must. It grows when sub-MIPs turn out to hold nothing,
  /// and shrinks when they are too hard.
  double spare_ = 0;
};

}  // namespace coppice::mip
