#include <algorithm>
#include <cmath>

#include "jobs/mip/cuts/rounder.hpp"

namespace coppice::mip {

std::vector<Cut> separate_gomory(const Separation& at) {
  constexpr std::size_t most_rows = 200;
  constexpr double widest_range = 1e6;
  const Milp& lp = at.model();
  std::vector<int> columns = at.fractional(0.01);
  columns.resize(std::min(columns.size(), most_rows));
  std::vector<std::vector<Term>> sums = at.lp.tableau_rows(columns);

  // A short sum with small weights gives a sparse and deep cut.
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t sum = 0; sum < sums.size(); ++sum) {
    double squares = 0;
    double least = infinity;
    double most = 0;
    for (const auto [row, weight] : sums[sum]) {
      const double size = lp.rows[row].empty() ? 0 : std::abs(weight * lp.rows[row].front().value);
      squares += size * size;
      least = std::min(least, size);
      most = std::max(most, size);
    }
    const double fraction = at.point()[columns[sum]] - std::floor(at.point()[columns[sum]]);
    if (most > 0 && most < widest_range * std::max(least, 1e-3))
      order.emplace_back(squares / (fraction * (1 - fraction)), sum);
  }
  std::ranges::sort(order);
  Rounder rounder(at);
  const std::size_t most_work = 300'000 + 5 * lp.rows.nonzeros();
  std::vector<Cut> cuts;
  for (const auto& [rank, sum] : order) {
    if (rounder.work() > most_work) break;
    if (std::optional<Cut> cut = rounder.round_sum(sums[sum])) cuts.push_back(std::move(*cut));
  }
  return cuts;
}

}  // namespace coppice::mip
