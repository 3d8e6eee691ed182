#pragma once

#include <numeric>
#include <vector>

namespace coppice {

class DisjointSets {
 public:
  explicit DisjointSets(int count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

  int find(int item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }
  /// The set of `kept` keeps its name. False if they were one already.
  bool join(int kept, int other) {
    kept = find(kept);
    other = find(other);
    parents_[other] = kept;
    return kept != other;
  }

 private:
  std::vector<int> parents_;
};

}  // namespace coppice
