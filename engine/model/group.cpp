#include "engine/model/group.hpp"

#include <algorithm>
#include <numeric>

namespace coppice {

int Group::order_of(int element) const {
  int order = 1;
  for (const int factor : factors_) {
    order = std::lcm(order, factor / std::gcd(factor, element % factor));
    element /= factor;
  }
  return order;
}

GroupTable::GroupTable(Group group, bool remembers)
    : group_(std::move(group)), remembers_(remembers), costs_(group_.order(), infinity) {
  costs_[0] = 0;
}

void GroupTable::add(const GroupItem& item) {
  // A vectorised pass for each bundle beats two laps of scattered steps, up to about this many copies.
  constexpr int most_in_bundles = 255;
  ++items_;
  const int length = group_.order_of(item.element);
  if (item.most >= length - 1 && length > most_in_bundles) return add_round_cycles(item, length);
  add_in_bundles(item, static_cast<int>(std::min<double>(item.most, length - 1)));
}

GroupTable::Bundle* GroupTable::new_bundle(int size, int element, bool repeats) {
  if (!remembers_) return nullptr;
  return &bundles_.emplace_back(
      Bundle{items_ - 1, size, element, repeats, std::vector<std::uint8_t>(costs_.size() / 8 + 1)});
}

void GroupTable::add_in_bundles(const GroupItem& item, int most) {
  std::vector<double> before;
  for (int size = std::min(most, 1); size > 0; most -= size, size = std::min(2 * size, most)) {
    const int element = group_.add(0, item.element, size);
    const double cost = size * item.cost;
    before = costs_;
    group_.for_each_run(element, [&](int from, int to, int count) {
      for (int at = 0; at < count; ++at)
        costs_[to + at] = std::min(costs_[to + at], before[from + at] + cost);
    });
    Bundle* bundle = new_bundle(size, element, false);
    for (int at = 0; bundle != nullptr && at < group_.order(); ++at) {
      if (costs_[at] < before[at]) bundle->take(at);
    }
  }
}

/// The item's cycles are the cosets of its subgroup. One lap of each, and a second for as long as it gains.
void GroupTable::add_round_cycles(const GroupItem& item, int length) {
  Bundle* bundle = new_bundle(1, item.element, true);
  std::vector<int> next(costs_.size());
  group_.for_each_run(item.element, [&](int from, int to, int count) {
    std::iota(next.begin() + from, next.begin() + from + count, to);
  });
  std::vector<bool> is_seen(costs_.size());
  for (int start = 0; start < group_.order(); ++start) {
    if (is_seen[start]) continue;
    for (int step = 0, at = start;; ++step, at = next[at]) {
      is_seen[at] = true;
      if (costs_[at] + item.cost < costs_[next[at]]) {
        costs_[next[at]] = costs_[at] + item.cost;
        if (bundle != nullptr) bundle->take(next[at]);
      } else if (step >= length - 1) {
        break;
      }
    }
  }
}

double GroupTable::jointly(const GroupTable& other, int element) const {
  double least = infinity;
  for (int ours = 0; ours < group_.order(); ++ours) {
    if (costs_[ours] < least) least = std::min(least, costs_[ours] + other[group_.add(element, ours, -1)]);
  }
  return least;
}

std::vector<int> GroupTable::counts(int element) const {
  std::vector<int> counts(items_);
  for (std::size_t at = bundles_.size(); at > 0; --at) {
    const Bundle& bundle = bundles_[at - 1];
    for (bool goes_on = true; goes_on && bundle.takes(element); goes_on = bundle.repeats) {
      counts[bundle.item] += bundle.size;
      element = group_.add(element, bundle.element, -1);
    }
  }
  return counts;
}

}  // namespace coppice
