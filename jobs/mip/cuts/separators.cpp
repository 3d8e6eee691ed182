#include "jobs/mip/cuts/separators.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/relax/separators.hpp"

namespace coppice::mip {
namespace {

template <CutFamily Family>
std::vector<Cut> separate_by_cgl(const Separation& at) {
  return separate(at.lp, Family, at.model_rows, at.round);
}

/// The slow ones come first, so that threads end together.
constexpr auto plugins = std::to_array<SeparatorPlugin>({
    {Plugin::gomory, separate_gomory},
    {Plugin::disjunctive, separate_disjunctions},
    {Plugin::cgl_gomory, separate_by_cgl<CutFamily::gomory>},
    {Plugin::cgl_flow_covers, separate_by_cgl<CutFamily::flow_cover>},
    {Plugin::cliques, separate_cliques},
    {Plugin::zero_half, separate_zero_half},
    {Plugin::mir, separate_mir},
    {Plugin::implied_bounds, separate_by_probing},
    {Plugin::odd_holes, separate_odd_holes},
    {Plugin::partition_cuts, separate_partition_cuts},
    {Plugin::lifted_covers, separate_lifted_covers},
    {Plugin::exact_knapsack, separate_knapsacks_exactly},
});

}  // namespace

std::span<const SeparatorPlugin> separators() { return plugins; }

std::vector<int> Separation::fractional(double least_distance) const {
  const auto distance = [values = point()](int column) {
    return std::abs(values[column] - std::nearbyint(values[column]));
  };
  const Milp& milp = model();
  std::vector<int> columns;
  for (int column = 0; column < milp.column_count(); ++column) {
    if (milp.is_integer(column) && distance(column) >= least_distance) columns.push_back(column);
  }
  std::ranges::stable_sort(columns, std::greater(), distance);
  return columns;
}

}  // namespace coppice::mip
