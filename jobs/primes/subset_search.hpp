#pragma once

#include "jobs/primes/trail.hpp"

namespace coppice::primes {

/// For P1: looks for a solution within a solution. That is a small search, and mostly far quicker than a
/// comparison with all that have been found.
template <class AnyTrail>
class SubsetSearch {
 public:
  explicit SubsetSearch(const System& system) : trail_(system), size_(system.size()) {}

  /// The ones of the first solution within the point of `whole`, which is that point only if it is prime.
  /// None if the search takes too long.
  std::optional<std::span<const int>> first_within(const AnyTrail& whole) {
    trail_.reset();
    // Some prime lies within the point, so these choices cannot fail.
    for (int column = 0; column < size_; ++column) {
      if (!whole.is_one(column) && trail_.is_free(column)) trail_.choose(column, false);
    }
    open_.clear();
    bool is_alive = true;
    for (int left = most_nodes + 2 * count_of(whole.ones()); left > 0; --left) {
      if (is_alive && trail_.is_solution()) return trail_.ones();
      if (is_alive) {
        open_.push_back({trail_.branching_column(), trail_.depth()});
        is_alive = trail_.choose(open_.back().column, false);
      } else {
        const auto [column, depth] = open_.back();
        open_.pop_back();
        trail_.undo(depth);
        is_alive = trail_.choose(column, true);
      }
    }
    return {};
  }

  std::uint64_t take_work() { return trail_.take_work(); }

 private:
  static constexpr int most_nodes = 32;

  struct Branch {
    int column;
    int depth;
  };

  AnyTrail trail_;
  int size_;
  std::vector<Branch> open_;
};

}  // namespace coppice::primes
