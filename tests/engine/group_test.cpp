#include "engine/model/group.hpp"

#include <gtest/gtest.h>

#include "engine/base/codec.hpp"
#include "engine/base/random.hpp"

namespace coppice::group_table_test {
namespace {

/// Some have cycles that are too long for bundles, and runs that are cut into pieces.
Group random_group(Random& random) {
  Group group;
  for (int left = random.between(0, 4); left > 0 && group.order() < 300; --left)
    group.extend(random.chance(0.3) ? random.between(256, 2500 / group.order() + 256) : random.between(1, 6));
  return group;
}

/// One copy at a time, for as long as that gains.
void add_slowly(const Group& group, const GroupItem& item, std::vector<double>& costs) {
  std::vector<int> next(costs.size());
  for (int at = 0; at < group.order(); ++at) next[at] = group.add(at, item.element);
  std::vector<double> before;
  for (int copy = 0; copy < item.most && before != costs; ++copy) {
    before = costs;
    for (int at = 0; at < group.order(); ++at)
      costs[next[at]] = std::min(costs[next[at]], before[at] + item.cost);
  }
}

TEST(GroupTables, RunsCoverTheGroupInOrder) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Group group = random_group(random);
    const int shift = random.below(group.order());
    int seen = 0;
    group.for_each_run(shift, [&](int from, int to, int count) {
      ASSERT_EQ(to, std::exchange(seen, seen + count));
      for (int at = 0; at < count; ++at) ASSERT_EQ(group.add(from + at, shift), to + at);
    });
    EXPECT_EQ(seen, group.order());
    EXPECT_EQ(group.add(0, shift, group.order_of(shift)), 0);
    EXPECT_EQ(group.add(shift, shift, -1), 0);
  }
}

TEST(GroupTables, CostsAreLeastAndCountsAttainThem) {
  for (int seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const Group group = random_group(random);
    GroupTable table(group, true);
    std::vector<double> costs(group.order(), infinity);
    costs[0] = 0;
    std::vector<GroupItem> items(random.between(1, 4));
    for (GroupItem& item : items) {
      item = {random.below(group.order()), 1.0 * random.below(9),
              random.chance(0.5) ? infinity : random.below(40)};
      table.add(item);
      table = decode<GroupTable>(encode(table));
      add_slowly(group, item, costs);
    }
    for (int at = 0; at < group.order(); ++at) ASSERT_EQ(table[at], costs[at]) << seed;
    for (int at = 0; at < group.order(); at += 1 + at / 8) {
      if (costs[at] == infinity) continue;
      int sum = 0;
      double cost = 0;
      for (std::size_t item = 0; const int count : table.counts(at)) {
        EXPECT_LE(count, items[item].most);
        sum = group.add(sum, items[item].element, count);
        cost += count * items[item++].cost;
      }
      ASSERT_EQ(std::pair(sum, cost), std::pair(at, costs[at])) << seed;
    }
  }
}

TEST(GroupTables, TwoTablesTogetherAreOneOfAllItems) {
  Group group;
  group.extend(4);
  group.extend(9);
  GroupTable one(group);
  GroupTable other(group);
  one.add({5, 2, infinity});
  other.add({12, 1, 2});
  GroupTable both = one;
  both.add({12, 1, 2});
  for (int at = 0; at < group.order(); ++at) EXPECT_EQ(one.jointly(other, at), both[at]);
}

}  // namespace
}  // namespace coppice::group_table_test
