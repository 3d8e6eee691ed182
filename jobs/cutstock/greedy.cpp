#include "jobs/cutstock/greedy.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace coppice::cutstock {
namespace {

class Packer {
 public:
  Packer(const Stock& stock, const Cutting& taken) : left_(stock, taken), next_(left_.wanted.size() + 1) {
    std::iota(next_.begin(), next_.end(), 0);
  }

  [[nodiscard]] bool is_done() { return next_wanted(0) == end(); }

  Lot cut(int tries) {
    Lot lot{fullest(tries)};
    for (Pieces& pieces : lot.pattern) pieces.kind = left_.wanted[pieces.kind];
    lot.bars = most_repeats(lot.pattern, left_.demands);
    deduct(lot, left_.demands);
    return lot;
  }

 private:
  [[nodiscard]] int end() const { return count_of(left_.wanted); }

  int next_wanted(int from) {
    int at = from;
    while (at < end() && left_.demands[left_.wanted[at]] == 0) at = std::max(next_[at], at + 1);
    while (from < at) from = std::max(std::exchange(next_[from], at), from + 1);
    return at;
  }

  /// By places among the wanted kinds.
  Pattern fullest(int tries) {
    Pattern best;
    Pattern pattern;
    Whole room = left_.stock.capacity;
    Whole least = room;
    for (int at = 0;; ++at) {
      at = next_wanted(std::max(at, left_.first_fitting(room)));
      if (at < end()) {
        pattern.push_back({at, std::min(left_.demands[left_.wanted[at]], room / left_.sizes[at])});
        room -= pattern.back().count * left_.sizes[at];
        continue;
      }
      if (room < least) std::tie(least, best) = std::tie(room, pattern);
      if (least == 0 || tries-- == 0 || (pattern.size() == 1 && pattern.back().count == 1)) return best;
      at = pattern.back().kind;
      room += left_.sizes[at];
      if (--pattern.back().count == 0) pattern.pop_back();
    }
  }

  Remainder left_;
  std::vector<int> next_;  ///< for each place: none before this one is still wanted
};

}  // namespace

Cutting completed_greedily(const Stock& stock, Cutting cutting, int tries) {
  for (Packer packer(stock, cutting); !packer.is_done();) cutting.push_back(packer.cut(tries));
  return cutting;
}

}  // namespace coppice::cutstock
