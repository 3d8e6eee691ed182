// The splits of a Brancher that rule out a part of a set on each side.

#include <algorithm>
#include <cmath>

#include "jobs/mip/branching.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

/// The first and the last member of a set that pass a test; last < first if none does.
template <class Test>
std::pair<int, int> extent(const OrderedSet& set, const Test& test) {
  std::pair extent(count_of(set.columns), -1);
  for (int at = 0; at < count_of(set.columns); ++at) {
    if (test(set.columns[at])) extent = {std::min(extent.first, at), at};
  }
  return extent;
}

}  // namespace

/// Mevert and Suhl's branching (paper 24) decides a set and not a column. Here its open members are cut in
/// two at half of the LP's value, and each side rules out one part.
bool Brancher::split_choice_set(int column) {
  if (choice_set_of_[column] < 0) return false;
  const std::span<const double> values = node_.lp().values();
  std::vector<int> open = choice_sets_[choice_set_of_[column]].columns;
  std::erase_if(open, [&](int member) { return node_.domain().is_fixed(member); });
  std::ranges::stable_sort(open, {}, [&](int member) { return node_.model().cost[member]; });
  int parts_left = static_cast<int>(
      std::ranges::count_if(open, [&](int member) { return is_fractional(values[member]); }));
  if (parts_left < 3) return false;
  double total = 0;
  for (const int member : open) total += values[member];
  sides = {};
  double passed = 0;
  for (const int member : open) {
    const bool is_cheap = passed < total / 2 && parts_left > 1;
    sides[is_cheap ? 1 : 0].changes.push_back({member, true, 0});
    passed += values[member];
    parts_left -= is_fractional(values[member]) ? 1 : 0;
  }
  return true;
}

bool Brancher::split_violated_set() {
  const std::span<const double> values = node_.lp().values();
  const Domain& domain = node_.domain();
  const auto weight = [&](int column) {
    const double size = std::abs(std::clamp(values[column], domain.lower(column), domain.upper(column)));
    return size > feasibility_tolerance / 100 ? size : 0;
  };
  const OrderedSet* worst = nullptr;
  double worst_excess = 0;
  for (const OrderedSet& set : node_.model().sets) {
    const auto [first, last] = extent(set, [&](int column) { return weight(column) > 0; });
    if (last - first < set.type) continue;
    const double excess = std::min(weight(set.columns[first]), weight(set.columns[last]));
    if (excess > worst_excess) std::tie(worst, worst_excess) = std::pair(&set, excess);
  }
  if (worst == nullptr) return false;
  const auto [first, last] = extent(*worst, [&](int column) { return weight(column) > 0; });
  double total = 0;
  double moment = 0;
  for (int at = first; at <= last; ++at) {
    total += weight(worst->columns[at]);
    moment += at * weight(worst->columns[at]);
  }
  const double centre = moment / total;
  const int last_left = std::clamp(static_cast<int>(centre), first + worst->type - 1, last - 1);
  split_set(*worst, last_left, centre > last_left + (worst->type == 1 ? 0.5 : 0));
  return true;
}

/// One side may use the members up to `last_left`, and the other those after it. In a set of type 2 both
/// may use that member itself.
void Brancher::split_set(const OrderedSet& set, int last_left, bool right_first) {
  Branch& left = sides[right_first ? 1 : 0];
  Branch& right = sides[right_first ? 0 : 1];
  for (Branch& side : sides) {
    side.changes.clear();
    side.distance = 0;
  }
  const Domain& domain = node_.domain();
  for (int at = 0; at < count_of(set.columns); ++at) {
    if (at == last_left && set.type == 2) continue;
    const int column = set.columns[at];
    std::vector<BoundChange>& changes = (at <= last_left ? right : left).changes;
    if (domain.upper(column) > 0) changes.push_back({column, true, 0});
    if (domain.lower(column) < 0) changes.push_back({column, false, 0});
  }
}

bool Brancher::split_open_set() {
  const Domain& domain = node_.domain();
  const auto may_be_nonzero = [&](int column) {
    return domain.lower(column) < -feasibility_tolerance || domain.upper(column) > feasibility_tolerance;
  };
  return std::ranges::any_of(node_.model().sets, [&](const OrderedSet& set) {
    const auto [first, last] = extent(set, may_be_nonzero);
    if (last - first < set.type) return false;
    split_set(set, (first + last) / 2, false);
    return true;
  });
}

}  // namespace coppice::mip
