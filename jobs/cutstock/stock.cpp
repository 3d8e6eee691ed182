#include "jobs/cutstock/stock.hpp"

#include <algorithm>
#include <limits>

namespace coppice::cutstock {

Wide Prices::worth(std::span<const Whole> demands) const {
  Wide sum = 0;
  for (int kind = 0; kind < count_of(of_kind); ++kind) sum += Wide{of_kind[kind]} * demands[kind];
  return sum;
}

Wide Prices::worth(const Pattern& pattern) const {
  Wide sum = 0;
  for (const auto [kind, count] : pattern) sum += Wide{of_kind[kind]} * count;
  return sum;
}

Whole bars_of(const Cutting& cutting) {
  Whole bars = 0;
  for (const Lot& lot : cutting) bars += lot.bars;
  return bars;
}

void deduct(const Lot& lot, std::vector<Whole>& demands) {
  for (const auto [kind, count] : lot.pattern)
    demands[kind] -= static_cast<Whole>(std::min<Wide>(demands[kind], Wide{count} * lot.bars));
}

Whole most_repeats(const Pattern& pattern, std::span<const Whole> demands) {
  Whole most = std::numeric_limits<Whole>::max();
  for (const auto [kind, count] : pattern) most = std::min(most, demands[kind] / count);
  return most;
}

Prices threshold_prices(const Stock& stock) {
  Prices prices{stock.sizes, stock.capacity};
  Wide worth = prices.worth(stock.demands);
  Wide best = worth;
  Whole chosen = 0;
  int lonely = 0;
  for (int kind = stock.kinds() - 1; kind >= 0; --kind) {
    const Whole threshold = std::min(stock.sizes[kind], (stock.capacity + 1) / 2);
    for (; lonely <= kind && stock.sizes[lonely] > stock.capacity - threshold; ++lonely)
      worth += Wide{stock.capacity - stock.sizes[lonely]} * stock.demands[lonely];
    if (worth > best) std::tie(best, chosen) = std::pair(worth, threshold);
    if (threshold < stock.sizes[kind]) break;
    worth -= Wide{stock.sizes[kind]} * stock.demands[kind];
  }
  for (Whole& price : prices.of_kind) {
    if (price < chosen) price = 0;
    if (price > stock.capacity - chosen) price = stock.capacity;
  }
  return prices;
}

Remainder::Remainder(const Stock& whole, const Cutting& taken) : stock(whole), demands(whole.demands) {
  for (const Lot& lot : taken) deduct(lot, demands);
  for (int kind = 0; kind < stock.kinds(); ++kind) {
    if (demands[kind] == 0) continue;
    wanted.push_back(kind);
    sizes.push_back(stock.sizes[kind]);
  }
}

Pattern Remainder::clipped(Pattern pattern) const {
  for (auto& [kind, count] : pattern) count = std::min(count, demands[kind]);
  std::erase_if(pattern, [](const Pieces& pieces) { return pieces.count == 0; });
  return pattern;
}

Pattern Remainder::filled(Pattern pattern) const {
  Whole room = stock.capacity;
  for (const auto [kind, count] : pattern) room -= count * stock.sizes[kind];
  for (int at = first_fitting(room); at < count_of(wanted); at = std::max(at + 1, first_fitting(room))) {
    const int kind = wanted[at];
    auto place = std::ranges::lower_bound(pattern, kind, {}, &Pieces::kind);
    if (place == pattern.end() || place->kind != kind) place = pattern.insert(place, {kind, 0});
    const Whole more = std::min(demands[kind] - place->count, room / sizes[at]);
    place->count += more;
    room -= more * sizes[at];
  }
  return pattern;
}

int Remainder::first_fitting(Whole room) const {
  return static_cast<int>(std::ranges::lower_bound(sizes, room, std::greater()) - sizes.begin());
}

}  // namespace coppice::cutstock
