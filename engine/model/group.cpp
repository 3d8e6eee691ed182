#include "engine/model/group.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "engine/base/vectorise.hpp"

namespace coppice {
namespace {

constexpr int word_bits = 64;

void take_cheaper(const double* kept, const double* moved, double cost, int count, double* out) {
  for (int at = 0; at < count; ++at) out[at] = moved[at] + cost < kept[at] ? moved[at] + cost : kept[at];
}

FOR_EACH_PROCESSOR void take_cheaper_in_vectors(const double* kept, const double* moved, double cost,
                                                int count, double* out) {
  take_cheaper(kept, moved, cost, count, out);
}

/// Sets a bit for each cost that fell, in whole words.
FOR_EACH_PROCESSOR void mark_gains(const double* before, const double* after, int count, std::uint8_t* bits) {
  for (int first = 0; first < count; first += word_bits) {
    const auto size = static_cast<std::uint64_t>(std::min(word_bits, count - first));
    std::uint64_t word = 0;
    for (std::uint64_t at = 0; at < size; ++at)
      word |= static_cast<std::uint64_t>(after[first + at] < before[first + at]) << at;
    std::memcpy(bits + first / 8, &word, sizeof word);
  }
}

/// Goes round the multiples of an element without a division.
class Walk {
 public:
  Walk(const Group& group, int element) {
    for (int weight = 1; const int factor : group.factors()) {
      if (const int part = element / weight % factor; part != 0)
        digits_.push_back({weight, weight * factor, weight * part, 0});
      weight *= factor;
    }
  }

  void start(int element) {
    for (Digit& digit : digits_) digit.value = element % digit.span - element % digit.weight;
  }
  int after(int element) {
    for (Digit& digit : digits_) {
      const int change = digit.step - (digit.value >= digit.span - digit.step ? digit.span : 0);
      digit.value += change;
      element += change;
    }
    return element;
  }

 private:
  struct Digit {
    int weight, span, step, value;  // the last three are multiples of the first
  };
  std::vector<Digit> digits_;
};

}  // namespace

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
  std::vector<double> spare;
  add(item, spare);
}

void GroupTable::add(const GroupItem& item, std::vector<double>& spare) {
  ++items_;
  const int length = group_.order_of(item.element);
  if (item.most >= length - 1 && length > most_in_bundles) return add_round_cycles(item, length);
  add_in_bundles(item, static_cast<int>(std::min<double>(item.most, length - 1)), spare);
}

GroupTable::Bundle* GroupTable::new_bundle(int size, int element, bool repeats) {
  if (!remembers_) return nullptr;
  return &bundles_.emplace_back(
      Bundle{items_ - 1, size, element, repeats, std::vector<std::uint8_t>(costs_.size() / 8 + 8)});
}

void GroupTable::add_in_bundles(const GroupItem& item, int most, std::vector<double>& spare) {
  constexpr int piece = 1024;  // its bits are set while it is in the cache
  for (int size = std::min(most, 1); size > 0; most -= size, size = std::min(2 * size, most)) {
    const int element = group_.add(0, item.element, size);
    const double cost = size * item.cost;
    Bundle* bundle = new_bundle(size, element, false);
    spare.resize(costs_.size());
    int marked = 0;
    const auto mark = [&](int count) {
      if (bundle != nullptr)
        mark_gains(costs_.data() + marked, spare.data() + marked, count, &bundle->is_taken[marked / 8]);
      marked += count;
    };
    group_.for_each_run(element, [&](int from, int to, int count) {
      for (int at = 0; at < count; at += piece) {
        const int length = std::min(piece, count - at);
        if (length < word_bits) {  // too short for a call to pay
          take_cheaper(&costs_[to + at], &costs_[from + at], cost, length, &spare[to + at]);
        } else {
          take_cheaper_in_vectors(&costs_[to + at], &costs_[from + at], cost, length, &spare[to + at]);
        }
        if (to + at + length - marked >= piece) mark(piece);
      }
    });
    mark(group_.order() - marked);
    costs_.swap(spare);
  }
}

/// The item's cycles are the cosets of its subgroup. One lap of each, and a second for as long as it gains.
void GroupTable::add_round_cycles(const GroupItem& item, int length) {
  constexpr int lead = 24;  // steps by which a second walk fetches the costs ahead
  Bundle* bundle = new_bundle(1, item.element, true);
  Walk walk(group_, item.element);
  Walk scout = walk;
  std::vector<bool> is_seen(costs_.size());
  for (int start = 0, left = group_.order() / length; left > 0; ++start) {
    if (is_seen[start]) continue;
    --left;
    int ahead = group_.add(start, item.element, lead);
    walk.start(start);
    scout.start(ahead);
    double cost = costs_[start];
    for (int step = 0, at = start;; ++step) {
      ahead = scout.after(ahead);
      __builtin_prefetch(&costs_[ahead]);
      at = walk.after(at);
      if (left > 0) is_seen[at] = true;
      cost += item.cost;
      if (cost < costs_[at]) {
        costs_[at] = cost;
        if (bundle != nullptr) bundle->take(at);
      } else if (step >= length - 1) {
        break;
      }
      cost = costs_[at];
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
