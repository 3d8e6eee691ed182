#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "engine/base/numbers.hpp"

namespace coppice {

/// A product of cyclic groups. An element is a number under order(), whose digits are its parts, the first
/// factor's lowest. 0 is the neutral one.
class Group {
 public:
  [[nodiscard]] const std::vector<int>& factors() const { return factors_; }
  [[nodiscard]] int order() const { return order_; }

  /// The old elements keep their numbers, and k in the new factor is k times the old order.
  void extend(int factor) {
    factors_.push_back(factor);
    order_ *= factor;
  }

  /// one + times * other
  [[nodiscard]] int add(int one, int other, std::int64_t times = 1) const {
    int sum = 0;
    for (int weight = 1; const int factor : factors_) {
      const std::int64_t part = (one % factor + other % factor * (times % factor + factor)) % factor;
      sum += weight * static_cast<int>(part);
      weight *= factor;
      one /= factor;
      other /= factor;
    }
    return sum;
  }

  /// The least positive multiple that is 0.
  [[nodiscard]] int order_of(int element) const;

  /// Calls visit(from, to, count) for runs of elements such that from + k plus the shift is to + k. Their
  /// `to` ascends.
  template <class Visit>
  void for_each_run(int shift, const Visit& visit) const {
    visit_runs(count_of(factors_) - 1, order_, shift, 0, 0, visit);
  }

  static auto fields(auto& self) { return std::tie(self.factors_, self.order_); }

 private:
  /// Within the `size` elements that the factors up to `top` span.
  template <class Visit>
  void visit_runs(int top, int size, int shift, int from, int to, const Visit& visit) const {
    if (shift == 0) return visit(from, to, size);
    const int weight = size / factors_[top];
    const int rest = shift % weight;
    const int turn = shift - rest;
    if (rest == 0) {
      visit(from + size - turn, to, turn);
      return visit(from, to + turn, size - turn);
    }
    for (int at = 0; at < size; at += weight)
      visit_runs(top - 1, weight, rest, from + at - turn + (at < turn ? size : 0), to + at, visit);
  }

  std::vector<int> factors_;
  int order_ = 1;
};

/// Something that may be taken up to `most` times, each at a cost that is not negative.
struct GroupItem {
  int element = 0;
  double cost = 0;
  double most = 0;

  static auto fields(auto& self) { return std::tie(self.element, self.cost, self.most); }
};

/// The least cost of reaching each element with the items so far.
class GroupTable {
 public:
  GroupTable() = default;
  /// With `remembers`, it can tell how an element is reached.
  explicit GroupTable(Group group, bool remembers = false);

  /// A vectorised pass for each bundle beats a lap of scattered steps, up to about this many copies.
  static constexpr int most_in_bundles = 255;

  void add(const GroupItem& item);
  /// `spare` is room to work in. Keeping it from item to item saves much of a large table's time.
  void add(const GroupItem& item, std::vector<double>& spare);
  [[nodiscard]] double operator[](int element) const { return costs_[element]; }
  /// The least cost of reaching the element with the items of both tables.
  [[nodiscard]] double jointly(const GroupTable& other, int element) const;
  /// How often each item is taken, in the order in which they were added.
  [[nodiscard]] std::vector<int> counts(int element) const;

  static auto fields(auto& self) {
    return std::tie(self.group_, self.remembers_, self.items_, self.costs_, self.bundles_);
  }

 private:
  /// An item is taken in bundles of 1, 2, 4 and so on, or in one bundle that may be taken again and again.
  struct Bundle {
    int item = 0;
    int size = 0;
    int element = 0;
    bool repeats = false;
    std::vector<std::uint8_t> is_taken;  ///< a bit for each element

    void take(int at) { is_taken[at / 8] |= static_cast<std::uint8_t>(1 << (at % 8)); }
    [[nodiscard]] bool takes(int at) const { return (is_taken[at / 8] >> (at % 8) & 1) != 0; }
    static auto fields(auto& self) {
      return std::tie(self.item, self.size, self.element, self.repeats, self.is_taken);
    }
  };

  /// Null unless the table remembers.
  Bundle* new_bundle(int size, int element, bool repeats);
  void add_in_bundles(const GroupItem& item, int most, std::vector<double>& spare);
  void add_round_cycles(const GroupItem& item, int length);

  Group group_;
  bool remembers_ = false;
  int items_ = 0;
  std::vector<double> costs_;
  std::vector<Bundle> bundles_;
};

}  // namespace coppice
