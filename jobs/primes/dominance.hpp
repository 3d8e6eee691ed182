#pragma once

// Under each order, one point comes before another if no entry of its key is greater. With S[k] for the
// number of ones from column k up, the key is
//
//   P1: the point itself,   P2: S,   P3: the running sums of S, taken by falling difference of the costs.

#include "jobs/primes/point_list.hpp"

namespace coppice::primes {

using Key = std::span<const Word>;

/// Packs keys into words. Each entry has a spare bit above it, so one subtraction compares a whole word.
class Keys {
 public:
  explicit Keys(const System& system);

  [[nodiscard]] std::size_t width() const { return key_.size(); }
  /// `more` is added to S, if it is not empty. The key lasts until the next call.
  Key of(std::span<const int> ones, std::span<const int> more = {});

  /// Or equal.
  [[nodiscard]] bool is_before(const Word* one, Key other) const {
    for (std::size_t at = 0; at < other.size(); ++at) {
      if ((((other[at] | spare_) - one[at]) & spare_) != spare_) return false;
    }
    return true;
  }
  /// Takes the lesser of each entry.
  void lower(Word* corner, Key key) const;
  [[nodiscard]] int entries() const { return count_of(places_); }
  [[nodiscard]] Word entry(const Word* key, int at) const {
    return key[places_[at].word] >> places_[at].shift & ((Word{1} << bits_) - 1);
  }

 private:
  struct Place {
    int word;
    int shift;
  };

  const System& system_;
  int bits_ = 1;
  Word spare_ = 0;
  std::vector<Place> places_;
  std::vector<int> sums_;
  Words key_;
};

/// A growing set of keys that says whether any is before a given one: a k-d tree, each of whose cells knows
/// the least value of each entry within it.
class DominanceTree {
 public:
  explicit DominanceTree(const Keys& keys) : keys_(keys) {}

  /// It keeps no key twice.
  void add(Key key);
  /// An equal key does not count.
  bool has_one_before(Key key);
  /// The comparisons since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  struct Cell {
    std::size_t low = 0;  ///< the child up to the threshold, which the other follows; 0 in a leaf
    int entry = 0;
    Word threshold = 0;
    Words keys{};  ///< of a leaf
  };

  void put(std::size_t cell, Key key);
  void split(std::size_t cell);
  void add_cell();
  Word* corner(std::size_t cell) { return &corners_[cell * keys_.width()]; }

  const Keys& keys_;
  std::vector<Cell> cells_;
  Words corners_;
  Words last_;  ///< the key that answered last, and is likely to again
  std::vector<std::size_t> stack_;
  std::uint64_t work_ = 0;
};

}  // namespace coppice::primes
