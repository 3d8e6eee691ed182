#pragma once

// Searches for good solutions. Budgets and costs are in the units of Lp::work().

#include <cstdint>

#include "jobs/mip/plugins.hpp"
#include "jobs/mip/pseudocosts.hpp"
#include "jobs/mip/subproblem.hpp"

namespace coppice::mip {

/// For a search without LPs, so many entries of the matrix are one unit of work.
inline constexpr int entries_per_work = 500;

enum class DiveRule : std::uint8_t { fewest_locks, pseudocost, vector_length, nearest, guided };
inline constexpr int dive_rules = 5;

/// One call of a heuristic.
struct Attempt {
  std::int64_t budget = 0;
  const Pseudocosts* pseudocosts = nullptr;  ///< if there are any yet
  DiveRule rule = DiveRule::guided;
  double fixed_share = 0.7;  ///< of the integers, for a neighbourhood
  int nodes = 200;           ///< of its tree

  // What came of it.
  std::int64_t other_work = 0;  ///< that did not go through the node's LP
  int visited = 0;              ///< nodes of its tree
  bool is_exhausted = false;    ///< its neighbourhood holds nothing better
  bool closes_node = false;     ///< and that was all of the node
};

/// It starts from a node whose LP was just solved, offers what it finds, and leaves the node's bounds and
/// basis as they were. The node must be solved again afterwards.
using Heuristic = void(Subproblem&, Attempt&);

/// Runs the plug-in's heuristic if it is on. Returns whether the incumbent is then better.
bool run_heuristic(Plugin plugin, Subproblem& node, Attempt& attempt);
inline bool run_heuristic(Plugin plugin, Subproblem& node, const Attempt& attempt = {}) {
  Attempt own = attempt;
  return run_heuristic(plugin, node, own);
}

/// Rounds each fractional column in a direction that no row objects to. It leaves the LP solution in place.
void round_by_locks(Subproblem& node);

/// Fixes the integers one by one near their LP values, with propagation in between.
Heuristic round_and_propagate;
/// Bounds one fractional column after another, and solves again.
Heuristic dive;
/// Luteberget and Sartor's feasibility jump: moves one column at a time to where the weighted violation is
/// least. It can start without an LP solution.
Heuristic jump_to_feasibility;
/// Achterberg and Berthold's objective feasibility pump: rounds, and finds the LP solution nearest to that.
Heuristic pump_to_feasibility;
/// Guignard and Spielberg (paper 16): moves one or two integers of the incumbent by a step.
Heuristic search_locally;

// Sub-MIPs, by the integers that they fix.

/// RENS (Berthold): those that are whole in the LP solution.
Heuristic search_around_lp;
/// RINS (Danna, Rothberg and Le Pape): those on which it agrees with the incumbent.
Heuristic search_between;
/// Random ones, as in the incumbent.
Heuristic search_mutation;
/// Those that lie many rows away from a random one, as in the incumbent.
Heuristic search_vicinity;
/// RINS, solved by CbcModel.
Heuristic search_between_by_cbc;
/// None, so it can close the node.
Heuristic search_whole;

// Searches without LPs, which can close the node.

/// Guignard and Spielberg's state enumeration, for models of integers alone.
Heuristic enumerate_states;
/// Mevert and Suhl's (paper 24), for models whose columns are all in choice sets.
Heuristic enumerate_choices;

/// Enough for a dive.
inline std::int64_t budget_for(Subproblem& node) { return 1000 + 2 * node.lp().model().row_count(); }
/// The share of the integers that a first neighbourhood of the LP solution leaves open.
double first_open_share(const Subproblem& node);

/// Fixes the integers as in the point, and offers the best continuous columns for them.
void offer_completed(Subproblem& node, std::span<const double> point);

}  // namespace coppice::mip
