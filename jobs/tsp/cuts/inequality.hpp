#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <vector>

#include "engine/base/random.hpp"

namespace coppice::tsp {

/// Nodes, as runs of numbers.
class NodeSet {
 public:
  NodeSet() = default;
  explicit NodeSet(std::vector<int> nodes) {
    std::ranges::sort(nodes);
    for (const int node : nodes) {
      if (ends_.empty() || ends_.back() != node) ends_.insert(ends_.end(), {node, node});
      ++ends_.back();
    }
  }
  NodeSet(int first, int end) : ends_{first, end} {}

  /// In turns, the first node of a run and the one after its last.
  [[nodiscard]] const std::vector<int>& ends() const { return ends_; }
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t at = 0; at < ends_.size(); at += 2) {
      for (int node = ends_[at], end = ends_[at + 1]; node < end; ++node) visit(node);
    }
  }
  [[nodiscard]] int size() const {
    int count = 0;
    for (std::size_t at = 0; at < ends_.size(); at += 2) count += ends_[at + 1] - ends_[at];
    return count;
  }
  /// This set or the rest of the nodes, whichever is smaller. Both have the same edges leaving them.
  [[nodiscard]] NodeSet smaller_side(int nodes) const {
    if (2 * size() < nodes + (ends_.front() == 0 ? 1 : 0)) return *this;
    NodeSet rest = *this;
    ends_.front() == 0 ? rest.ends_.erase(rest.ends_.begin()) : rest.ends_.insert(rest.ends_.begin(), 0);
    ends_.back() == nodes ? rest.ends_.pop_back() : rest.ends_.push_back(nodes);
    return rest;
  }
  [[nodiscard]] std::uint64_t hash() const {
    std::uint64_t bits = 1;
    for (const int end : ends_) bits = scramble(bits + end);
    return bits;
  }

  bool operator==(const NodeSet&) const = default;
  static auto fields(auto& self) { return std::tie(self.ends_); }

 private:
  std::vector<int> ends_;
};

/// A tour crosses the borders of the sets at least `side` times in all. A subtour cut has one set, and a comb
/// has its handle and then its teeth.
struct Inequality {
  std::vector<NodeSet> sets;
  int side = 2;

  /// Equal for the same sets in any order.
  [[nodiscard]] std::uint64_t hash() const {
    std::uint64_t bits = side;
    for (const NodeSet& set : sets) bits += set.hash();
    return bits;
  }
  static auto fields(auto& self) { return std::tie(self.sets, self.side); }
};

}  // namespace coppice::tsp
