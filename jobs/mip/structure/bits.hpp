#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace coppice::mip {

/// A set of numbers under a limit. Both sets of an operation have the same limit.
class Bits {
 public:
  Bits() = default;
  explicit Bits(int limit) : words_((limit + 63) / 64) {}

  bool operator[](int at) const { return (words_[at / 64] >> at % 64 & 1) != 0; }
  void set(int at) { words_[at / 64] |= std::uint64_t{1} << at % 64; }
  void reset(int at) { words_[at / 64] &= ~(std::uint64_t{1} << at % 64); }
  void clear() { std::ranges::fill(words_, 0); }

  void operator|=(const Bits& other) { combine(other, std::bit_or()); }
  void operator&=(const Bits& other) { combine(other, std::bit_and()); }
  void operator^=(const Bits& other) { combine(other, std::bit_xor()); }
  void operator-=(const Bits& other) {
    combine(other, [](std::uint64_t ours, std::uint64_t theirs) { return ours & ~theirs; });
  }

  [[nodiscard]] int words() const { return static_cast<int>(words_.size()); }
  /// The least member, or -1.
  [[nodiscard]] int first() const {
    for (int word = 0; word < words(); ++word) {
      if (words_[word] != 0) return 64 * word + std::countr_zero(words_[word]);
    }
    return -1;
  }
  [[nodiscard]] bool empty() const { return first() < 0; }
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int word = 0; word < words(); ++word) {
      for (std::uint64_t rest = words_[word]; rest != 0; rest &= rest - 1)
        visit(64 * word + std::countr_zero(rest));
    }
  }

 private:
  template <class Operation>
  void combine(const Bits& other, Operation operation) {
    std::ranges::transform(words_, other.words_, words_.begin(), operation);
  }

  std::vector<std::uint64_t> words_;
};

}  // namespace coppice::mip
