#include "jobs/primes/dominance.hpp"

#include <algorithm>

namespace coppice::primes {
namespace {

constexpr std::size_t keys_in_a_leaf = 24;

}  // namespace

Keys::Keys(const System& system) : system_(system), sums_(system.size() + 1) {
  const Word size = system.size();
  if (system.ordering != Ordering::inclusion)
    bits_ =
        static_cast<int>(std::bit_width(system.ordering == Ordering::ranks ? size : size * (size + 1) / 2));
  const int per_word = 64 / (bits_ + 1);
  const int words = std::max(1, (system.size() + per_word - 1) / per_word);
  key_.resize(words);
  for (int field = 0; field < per_word; ++field) spare_ |= Word{1} << (field * (bits_ + 1) + bits_);
  // Neighbouring entries are alike. Dealt round the words, they let the first word settle most comparisons.
  for (int at = 0; at < system.size(); ++at) places_.push_back({at % words, at / words * (bits_ + 1)});
}

Key Keys::of(std::span<const int> ones, std::span<const int> more) {
  std::ranges::fill(key_, 0);
  const auto set = [&](int at, Word value) { key_[places_[at].word] |= value << places_[at].shift; };
  if (system_.ordering == Ordering::inclusion) {
    for (const int column : ones) set(column, 1);
    return key_;
  }
  std::ranges::fill(sums_, 0);
  for (const int column : ones) sums_[column] = 1;
  for (int at = entries() - 1; at >= 0; --at) sums_[at] += sums_[at + 1];
  for (int at = 0; at < count_of(more); ++at) sums_[at] += more[at];
  Word total = 0;
  for (int at = 0; at < entries(); ++at) {
    total += sums_[system_.steps[at]];
    set(at, system_.ordering == Ordering::ranks ? sums_[at] : total);
  }
  return key_;
}

void Keys::lower(Word* corner, Key key) const {
  for (std::size_t at = 0; at < key.size(); ++at) {
    const Word is_above = ((corner[at] | spare_) - key[at]) & spare_;
    corner[at] ^= (corner[at] ^ key[at]) & (is_above - (is_above >> bits_));
  }
}

void DominanceTree::add_cell() {
  cells_.emplace_back();
  corners_.resize(corners_.size() + keys_.width());
}

void DominanceTree::put(std::size_t cell, Key key) {
  Words& held = cells_[cell].keys;
  held.empty() ? void(std::ranges::copy(key, corner(cell))) : keys_.lower(corner(cell), key);
  held.insert(held.end(), key.begin(), key.end());
}

void DominanceTree::add(Key key) {
  if (cells_.empty()) add_cell();
  std::size_t at = 0;
  for (; cells_[at].low != 0; ++work_) {
    keys_.lower(corner(at), key);
    const Cell& cell = cells_[at];
    at = cell.low + (keys_.entry(key.data(), cell.entry) > cell.threshold ? 1 : 0);
  }
  const Words& held = cells_[at].keys;
  for (std::size_t other = 0; other < held.size(); other += key.size()) {
    if (keys_.is_before(&held[other], key)) return;
  }
  put(at, key);
  if (cells_[at].keys.size() > keys_in_a_leaf * key.size()) split(at);
}

/// At the mean of the entry that varies most.
void DominanceTree::split(std::size_t cell) {
  const std::size_t width = keys_.width();
  const Words held = std::move(cells_[cell].keys);
  const std::size_t count = held.size() / width;
  Wide widest = 0;
  Cell parent{cells_.size()};
  for (int entry = 0; entry < keys_.entries(); ++entry) {
    Wide sum = 0;
    Wide squares = 0;
    for (std::size_t at = 0; at < held.size(); at += width) {
      const Wide value = keys_.entry(&held[at], entry);
      sum += value;
      squares += value * value;
    }
    if (squares * count - sum * sum <= widest) continue;
    widest = squares * count - sum * sum;
    parent.entry = entry;
    parent.threshold = static_cast<Word>(sum / count);
  }
  work_ += count * keys_.entries();
  add_cell();
  add_cell();
  for (std::size_t at = 0; at < held.size(); at += width)
    put(parent.low + (keys_.entry(&held[at], parent.entry) > parent.threshold ? 1 : 0),
        Key(held).subspan(at, width));
  cells_[cell] = parent;
}

bool DominanceTree::has_one_before(Key key) {
  const auto is_before = [&](const Word* other) {
    return keys_.is_before(other, key) && !std::equal(key.begin(), key.end(), other);
  };
  if (!last_.empty() && is_before(last_.data())) return true;
  stack_.assign(cells_.empty() ? 0 : 1, 0);
  while (!stack_.empty()) {
    std::size_t at = stack_.back();
    stack_.pop_back();
    for (; ++work_, keys_.is_before(corner(at), key); at = cells_[at].low) {
      const Cell& cell = cells_[at];
      if (cell.low != 0) {
        if (keys_.entry(key.data(), cell.entry) > cell.threshold) stack_.push_back(cell.low + 1);
        continue;
      }
      work_ += keys_in_a_leaf / 4;
      for (const Word* other = cell.keys.data(); other != cell.keys.data() + cell.keys.size();
           other += key.size()) {
        if (!is_before(other)) continue;
        last_.assign(other, other + key.size());
        return true;
      }
      break;
    }
  }
  return false;
}

}  // namespace coppice::primes
