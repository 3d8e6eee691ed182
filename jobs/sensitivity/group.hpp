#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "engine/base/numbers.hpp"

namespace coppice::sensitivity {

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
  /// The group must outlive it. With `remembers`, it can tell how an element is reached.
  explicit GroupTable(const Group& group, bool remembers = false);

  void add(const GroupItem& item);
  [[nodiscard]] double operator[](int element) const { return costs_[element]; }
  /// The least cost of reaching the element with the items of both tables.
  [[nodiscard]] double jointly(const GroupTable& other, int element) const;
  /// How often each item is taken, in the order in which they were added.
  [[nodiscard]] std::vector<int> counts(int element) const;

 private:
  /// An item is taken in bundles of 1, 2, 4 and so on.
  struct Bundle {
    int item = 0;
    int size = 0;
    int element = 0;
    std::vector<std::uint8_t> is_taken;
  };

  const Group* group_;
  bool remembers_;
  int items_ = 0;
  std::vector<double> costs_;
  std::vector<Bundle> bundles_;
};

}  // namespace coppice::sensitivity
