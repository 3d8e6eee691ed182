#include "jobs/sensitivity/group.hpp"

#include <algorithm>

namespace coppice::sensitivity {

GroupTable::GroupTable(const Group& group, bool remembers)
    : group_(&group), remembers_(remembers), costs_(group.order(), infinity) {
  costs_[0] = 0;
}

void GroupTable::add(const GroupItem& item) {
  const int number = items_++;
  if (item.element == 0) return;
  std::vector<double> before;
  int left = static_cast<int>(std::min<double>(item.most, group_->order() - 1));
  for (int size = std::min(left, 1); size > 0; left -= size, size = std::min(2 * size, left)) {
    const int element = group_->add(0, item.element, size);
    const double cost = size * item.cost;
    before = costs_;
    group_->for_each_run(element, [&](int from, int to, int count) {
      for (int at = 0; at < count; ++at)
        costs_[to + at] = std::min(costs_[to + at], before[from + at] + cost);
    });
    if (!remembers_) continue;
    Bundle& bundle =
        bundles_.emplace_back(Bundle{number, size, element, std::vector<std::uint8_t>(costs_.size())});
    std::ranges::transform(costs_, before, bundle.is_taken.begin(), std::less());
  }
}

double GroupTable::jointly(const GroupTable& other, int element) const {
  double least = infinity;
  for (int ours = 0; ours < group_->order(); ++ours) {
    if (costs_[ours] < least) least = std::min(least, costs_[ours] + other[group_->add(element, ours, -1)]);
  }
  return least;
}

std::vector<int> GroupTable::counts(int element) const {
  std::vector<int> counts(items_);
  for (std::size_t at = bundles_.size(); at > 0; --at) {
    const Bundle& bundle = bundles_[at - 1];
    if (bundle.is_taken[element] == 0) continue;
    counts[bundle.item] += bundle.size;
    element = group_->add(element, bundle.element, -1);
  }
  return counts;
}

}  // namespace coppice::sensitivity
