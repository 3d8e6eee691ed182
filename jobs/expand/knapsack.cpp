#include "jobs/expand/knapsack.hpp"

#include <algorithm>

#include "engine/base/numbers.hpp"

namespace coppice::expand {

Knapsack::Knapsack(std::vector<Item> items) : items_(std::move(items)) {
  std::ranges::sort(items_, {},
                    [](const Item& item) { return std::pair(item.weight / item.profit, item.name); });
  for (const Item& item : items_) {
    profits_.push_back(profits_.back() + item.profit);
    weights_.push_back(weights_.back() + item.weight);
  }
}

int Knapsack::critical(int first, double room) const {
  const auto past = std::upper_bound(weights_.begin() + first, weights_.end(), weights_[first] + room);
  return static_cast<int>(past - weights_.begin()) - 1;
}

double Knapsack::rate(double room) const {
  const int last = critical(0, room);
  return last < count_of(items_) ? items_[last].profit / items_[last].weight : 0;
}

double Knapsack::relaxed_from(int first, double room) const {
  const int last = critical(first, room);
  const double whole = profits_[last] - profits_[first];
  if (last == count_of(items_)) return whole;
  return whole + (weights_[first] + room - weights_[last]) * items_[last].profit / items_[last].weight;
}

Knapsack::Filling Knapsack::solve(double room, int steps) const {
  struct Taken {
    int place = 0;
    double profit = 0;  ///< before it
    double room = 0;
  };
  std::vector<Taken> taken;
  Filling best;
  Taken next{0, 0, room};
  for (steps += count_of(items_); steps > 0; --steps) {
    while (next.place < count_of(items_) && items_[next.place].weight > next.room) ++next.place;
    if (next.place < count_of(items_) && next.profit + relaxed_from(next.place, next.room) > best.most) {
      const Item& item = items_[taken.emplace_back(next).place];
      next = {next.place + 1, next.profit + item.profit, next.room - item.weight};
      continue;
    }
    if (next.profit > best.most) {
      best = {next.profit, {}};
      for (const Taken& one : taken) best.names.push_back(items_[one.place].name);
    }
    if (taken.empty()) return best;
    next = taken.back();
    ++next.place;
    taken.pop_back();
  }
  best.most = relaxed(room);
  return best;
}

}  // namespace coppice::expand
