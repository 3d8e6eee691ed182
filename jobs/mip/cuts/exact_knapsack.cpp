// Wolsey's exact separation: the valid inequalities "p x <= 1" of a knapsack are the solutions of an LP with
// a row for each packing. It has a column for each fractional item, and gets its rows as they are violated.
// Its answer only proposes coefficients: the side comes from the table of Knapsack::lift.

#include <algorithm>
#include <array>
#include <cmath>

#include "jobs/mip/cuts/knapsack.hpp"

namespace coppice::mip {
namespace {

constexpr int most_items = 14;
constexpr int most_packings = 100;
constexpr int largest_denominator = 100;
constexpr std::size_t most_knapsacks = 200;

struct Packing {
  double profit = 0;
  std::uint32_t items = 0;
};

/// The most profitable one among the items from `first` on, which can gain at most `rest`.
void find_best(const Knapsack& knapsack, std::span<const double> profits, int first, double room, double rest,
               Packing packing, Packing& best) {
  if (packing.profit + rest <= best.profit) return;
  if (first == count_of(profits)) return void(best = packing);
  rest -= profits[first];
  if (const double weight = knapsack.fractional[first].weight; weight <= room)
    find_best(knapsack, profits, first + 1, room - weight, rest,
              {packing.profit + profits[first], packing.items | 1U << first}, best);
  find_best(knapsack, profits, first + 1, room, rest, packing, best);
}

/// Empty if the point is in the hull.
std::vector<double> most_violated(const Knapsack& knapsack) {
  Milp polar;
  // An item that does not fit could have any coefficient, and gets its own by lifting.
  for (const Knapsack::Item& item : knapsack.fractional)
    polar.add_column(-item.value, 0, item.weight > knapsack.capacity ? 0 : 1, false);
  Lp lp(std::move(polar));
  for (int packings = 0; packings < most_packings && lp.solve(-1.001) == LpStatus::optimal; ++packings) {
    const std::span<const double> profits = lp.values();
    double total = 0;
    for (const double profit : profits) total += profit;
    Packing best{1 + 1e-7, 0};
    find_best(knapsack, profits, 0, knapsack.capacity, total, {}, best);
    if (best.items == 0) return {profits.begin(), profits.end()};
    Cut row{{}, 1};
    for (int item = 0; item < count_of(profits); ++item) {
      if ((best.items >> item & 1) != 0) row.terms.push_back({item, 1});
    }
    lp.add_cuts(std::array{row});
  }
  return {};
}

std::vector<int> whole_multiples(std::span<const double> values) {
  int factor = 1;
  const auto is_whole = [&](double value) {
    return std::abs(value * factor - std::nearbyint(value * factor)) < 1e-5;
  };
  while (factor < largest_denominator && !std::ranges::all_of(values, is_whole)) ++factor;
  std::vector<int> multiples;
  for (const double value : values)
    multiples.push_back(std::max(0, static_cast<int>(std::lround(value * factor))));
  return multiples;
}

}  // namespace

std::vector<Cut> separate_knapsacks_exactly(const Separation& at) {
  std::vector<Knapsack> knapsacks = knapsacks_at(at);
  std::erase_if(knapsacks, [](const Knapsack& knapsack) {
    return count_of(knapsack.fractional) < 3 || count_of(knapsack.fractional) > most_items;
  });
  knapsacks.resize(std::min(knapsacks.size(), most_knapsacks));
  std::vector<Cut> cuts;
  for (const Knapsack& knapsack : knapsacks) {
    const std::vector<double> profits = most_violated(knapsack);
    if (profits.empty()) continue;
    if (std::optional<Cut> cut = knapsack.lift(whole_multiples(profits))) cuts.push_back(std::move(*cut));
  }
  return cuts;
}

}  // namespace coppice::mip
