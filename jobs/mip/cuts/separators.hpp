#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/relax/lp.hpp"
#include "jobs/mip/plugins.hpp"
#include "jobs/mip/structure/survey.hpp"

namespace coppice::mip {

/// A loop that idle workers may join.
using Loop = std::function<void(int count, const std::function<void(int)>& body)>;

/// A solved LP whose solution is to be cut off. Separators only read it, so they run side by side.
struct Separation {
  const Lp& lp;
  int model_rows = 0;  ///< the rows after these are earlier cuts
  int round = 0;
  const Survey& survey;
  const Loop& loop;

  [[nodiscard]] const Milp& model() const { return lp.model(); }
  [[nodiscard]] std::span<const double> point() const { return lp.values(); }
  /// The integers that are at least this far from a whole number, the farthest first.
  [[nodiscard]] std::vector<int> fractional(double least_distance) const;
};

/// Its cuts hold for all solutions within the LP's bounds. A column may occur twice in one.
using Separator = std::vector<Cut>(const Separation&);

struct SeparatorPlugin {
  Plugin plugin;
  Separator* separate;
};

std::span<const SeparatorPlugin> separators();

/// Rounds each row, and its sums with a few more rows that cancel the continuous columns farthest from their
/// bounds. Cgl has this method too, but with sums of rows its cuts remove solutions.
Separator separate_mir;
/// Rounds the tableau's rows of fractional columns.
Separator separate_gomory;
/// Rounds half the sum of whole-numbered rows in which the columns that are off their bounds come out even.
Separator separate_zero_half;
/// Propagates both sides of the fractional columns. A side that fails gives a bound. On a column with two
/// values, each bound that a side implies gives a cut, and so does each row that it leaves slack.
Separator separate_by_probing;
/// Padberg (paper 27): heavy cliques of the conflict graph, made maximal.
Separator separate_cliques;
/// Padberg: shortest odd cycles of the conflict graph, lifted one literal after another.
Separator separate_odd_holes;
/// Balas (paper 02): elementary cuts, strengthened by the strong intersection graph, and their composites.
Separator separate_partition_cuts;
/// Peled (paper 28): minimal covers of knapsack rows, lifted up and down one column after another.
Separator separate_lifted_covers;
/// Wolsey (paper 35): the most violated inequality of a knapsack row's fractional part, lifted likewise.
Separator separate_knapsacks_exactly;
/// Jeroslow (paper 18): a cut-generating LP for each of a few fractional columns, with monoidal
/// strengthening.
Separator separate_disjunctions;

}  // namespace coppice::mip
