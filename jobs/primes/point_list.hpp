#pragma once

#include <bit>
#include <limits>
#include <span>

#include "jobs/primes/system.hpp"

namespace coppice::primes {

using Word = std::uint64_t;
using Words = std::vector<Word>;

/// Points of a system with their costs, in one array. It counts all, but need keep only the cheapest.
class PointList {
 public:
  static constexpr std::size_t all = std::numeric_limits<std::size_t>::max();

  PointList() = default;
  PointList(int columns, std::size_t most) : width_(cost_words + (columns + 63) / 64), most_(most) {}

  [[nodiscard]] std::uint64_t count() const { return count_; }
  /// Of those that are kept.
  [[nodiscard]] std::size_t size() const { return words_.size() / width_; }
  [[nodiscard]] std::size_t bytes() const { return words_.size() * sizeof(Word); }
  [[nodiscard]] Wide cost(std::size_t point) const { return Wide{record(point)[0]} << 64 | record(point)[1]; }
  /// Overwrites `ones` with the point's columns.
  void read(std::size_t point, std::vector<int>& ones) const;

  void add(Wide cost, std::span<const int> ones);
  void merge(const PointList& other);
  /// So many of the first points, in order: by cost, and then as binary numbers. The count stays.
  [[nodiscard]] PointList cheapest(std::size_t most) const;

  static auto fields(auto& self) { return std::tie(self.width_, self.most_, self.count_, self.words_); }

 private:
  static constexpr std::size_t cost_words = 2;

  /// The cost and then the bits, each with its most significant word first.
  [[nodiscard]] std::span<const Word> record(std::size_t point) const {
    return std::span(words_).subspan(point * width_, width_);
  }
  void trim();

  std::size_t width_ = cost_words;
  std::size_t most_ = all;
  std::uint64_t count_ = 0;
  Words words_;
};

}  // namespace coppice::primes
