#include "jobs/expand/tandem.hpp"

#include <cmath>

namespace coppice::expand {

Knapsack Tandem::knapsack(const Instance& instance, const Branch& branch) const {
  std::vector<Knapsack::Item> items;
  for (int link = 0; link < instance.candidates; ++link) {
    if (branch.is_free(link) && profits[link] > 0)
      items.push_back({link, profits[link], instance.links[link].price});
  }
  return Knapsack(std::move(items));
}

void Tandem::fix(const Instance& instance, Branch& branch, double cutoff) const {
  const Knapsack sack = knapsack(instance, branch);
  const double room = branch.room(instance);
  const double rate = sack.rate(room);
  const double gap = cutoff - (base - sack.relaxed(room));
  for (int link = 0; link < instance.candidates; ++link) {
    const double gain = profits[link] - rate * instance.links[link].price;
    if (branch.is_free(link) && std::abs(gain) >= gap)
      branch.states[link] = gain > 0 ? State::built : State::rejected;
  }
}

}  // namespace coppice::expand
