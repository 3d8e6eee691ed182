#include "jobs/primes/point_list.hpp"

#include <algorithm>

namespace coppice::primes {

void PointList::read(std::size_t point, std::vector<int>& ones) const {
  ones.clear();
  const std::span<const Word> bits = record(point).subspan(cost_words);
  for (int at = 0; at < count_of(bits); ++at) {
    for (Word rest = bits[bits.size() - 1 - at]; rest != 0; rest &= rest - 1)
      ones.push_back(64 * at + std::countr_zero(rest));
  }
}

void PointList::add(Wide cost, std::span<const int> ones) {
  words_.insert(words_.end(), {static_cast<Word>(cost >> 64), static_cast<Word>(cost)});
  words_.resize(words_.size() + width_ - cost_words);
  for (const int column : ones) words_[words_.size() - 1 - column / 64] |= Word{1} << column % 64;
  ++count_;
  trim();
}

void PointList::merge(const PointList& other) {
  if (other.count_ == 0) return;
  width_ = other.width_;
  most_ = other.most_;
  words_.insert(words_.end(), other.words_.begin(), other.words_.end());
  count_ += other.count_;
  trim();
}

void PointList::trim() {
  if (most_ < all / 4 && words_.size() > (2 * most_ + 256) * Wide{width_}) *this = cheapest(most_);
}

PointList PointList::cheapest(std::size_t most) const {
  /// The leading words, which settle most comparisons without a look at the list.
  struct Handle {
    Wide cost;
    Word bits;
    std::size_t point;
  };
  const auto is_less = [&](const Handle& a, const Handle& b) {
    if (a.cost != b.cost) return a.cost < b.cost;
    if (a.bits != b.bits) return a.bits < b.bits;
    return std::ranges::lexicographical_compare(record(a.point), record(b.point));
  };
  most = std::min({most, most_, size()});
  std::vector<Handle> handles;
  handles.reserve(std::min(size(), 2 * most + 1));
  // Whenever the handles are cut back, the first that is dropped becomes a bar for the rest.
  std::optional<Handle> bar;
  const auto cut_back = [&] {
    std::ranges::nth_element(handles, handles.begin() + static_cast<std::ptrdiff_t>(most), is_less);
    bar = handles[most];
    handles.resize(most);
  };
  for (std::size_t point = 0; point < size(); ++point) {
    const Handle handle{cost(point), width_ > cost_words ? record(point)[cost_words] : 0, point};
    if (!bar || is_less(handle, *bar)) handles.push_back(handle);
    if (handles.size() > 2 * most) cut_back();
  }
  if (handles.size() > most) cut_back();
  std::ranges::sort(handles, is_less);

  PointList first;
  std::tie(first.width_, first.most_, first.count_) = std::tie(width_, most_, count_);
  first.words_.reserve(most * width_);
  for (const Handle& handle : handles)
    first.words_.insert(first.words_.end(), record(handle.point).begin(), record(handle.point).end());
  return first;
}

}  // namespace coppice::primes
