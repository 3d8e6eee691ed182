#pragma once

// Shortest paths over a group: a table for each block, and the two ways of joining them. Costs are whole, so
// sums below 2^53 are exact.

#include "engine/model/group.hpp"
#include "jobs/optimum/chain.hpp"

namespace coppice::group {

/// The cheapest way to the target, with the counts of the items of one block after another.
struct Path {
  double cost = infinity;
  std::vector<int> counts;

  static auto fields(auto& self) { return std::tie(self.cost, self.counts); }
};

/// Adds one item in each step. A block that stands alone also tries now and then to list all sums of the
/// other items that could matter, and is done when they are few enough.
struct Tabulation {
  static constexpr auto kind = "group-table/1";

  struct State {
    int next = 0;
    bool has_limits = false;  ///< an item so far may run out
    GroupTable table;         ///< dropped at the end if the block stands alone
    Path path;                ///< the best so far
    std::vector<double> spare;

    static auto fields(auto& self) { return std::tie(self.next, self.has_limits, self.table, self.path); }
  };

  bool step(State& state, const Pace& pace) const;

  Group group;
  std::vector<GroupItem> items;  ///< the cheapest first
  int target = 0;
  bool is_alone = true;  ///< only the target's cost is wanted

  static auto fields(auto& self) { return std::tie(self.group, self.items, self.target, self.is_alone); }
};

/// Proposition 3.4. The first table is that of the linking columns, and every element of it is tried.
struct ColumnJoin {
  static constexpr auto kind = "group-columns/1";

  /// A generator of the first table's group, and what it adds to the element wanted of each table.
  struct Digit {
    int count = 0;
    std::vector<int> shifts;

    static auto fields(auto& self) { return std::tie(self.count, self.shifts); }
  };
  struct State {
    int next = 0;
    int best = 0;
    Path path;

    static auto fields(auto& self) { return std::tie(self.next, self.best, self.path); }
  };

  bool step(State& state, const Pace& pace) const;
  [[nodiscard]] int element(int block, int number) const;

  std::vector<Tabulation> blocks;
  std::vector<GroupTable> tables;
  std::vector<Digit> digits;

  static auto fields(auto& self) { return std::tie(self.blocks, self.tables, self.digits); }
};

/// Proposition 3.5. Each table's group begins with that of the linking rows. At its own target it is a
/// function on that group, and these are joined by min-plus convolution.
struct RowJoin {
  static constexpr auto kind = "group-rows/1";

  struct State {
    std::vector<std::vector<double>> sums;  ///< of the first block, the first two, and so on
    int next = 0;                           ///< the elements below it are in the last sum
    Path path;

    static auto fields(auto& self) { return std::tie(self.sums, self.next, self.path); }
  };

  bool step(State& state, const Pace& pace) const;
  [[nodiscard]] double share(int block, int element) const {
    return tables[block][blocks[block].target + element];
  }
  [[nodiscard]] Path trace(const State& state) const;

  std::vector<Tabulation> blocks;
  std::vector<GroupTable> tables;
  Group link;
  int target = 0;

  static auto fields(auto& self) { return std::tie(self.blocks, self.tables, self.link, self.target); }
};

}  // namespace coppice::group
