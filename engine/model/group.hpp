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

  /// Calls visit(from, to, count) for runs of elements such that from + k plus the shift is to + k.
  template <class Visit>
  void for_each_run(int shift, const Visit& visit) const {
    const int inner = factors_.empty() ? 1 : factors_.front();
    const int turn = shift % inner;
    for (int from = 0; from < order_; from += inner) {
      const int to = add(from, shift);
      visit(from, to, inner - turn);
      visit(from + inner - turn, to - turn, turn);
    }
  }

  static auto fields(auto& self) { return std::tie(self.factors_, self.order_); }

 private:
  std::vector<int> factors_;
  int order_ = 1;
};

/// Something that may be taken up to `most` times, each at a cost that is not negative.
struct GroupItem {
  int element = 0;
  double cost = 0;
  double most = 0;
};

/// The least cost of reaching each element with the items so far.
class GroupTable {
 public:
  GroupTable() = default;
  /// With `remembers`, it can tell how an element is reached.
  explicit GroupTable(Group group, bool remembers = false);

  void add(const GroupItem& item);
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
  void add_in_bundles(const GroupItem& item, int most);
  void add_round_cycles(const GroupItem& item, int length);

  Group group_;
  bool remembers_ = false;
  int items_ = 0;
  std::vector<double> costs_;
  std::vector<Bundle> bundles_;
};

}  // namespace coppice
