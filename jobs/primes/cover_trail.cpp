#include "jobs/primes/cover_trail.hpp"

#include <algorithm>

#include "engine/base/vectorise.hpp"

namespace coppice::primes {
namespace {

void toggle(Word* set, int member) { set[member / 64] ^= Word{1} << member % 64; }

}  // namespace

bool CoverTrail::suits(const System& system) {
  std::size_t entries = 0;
  for (const Inequality& row : system.rows) {
    const auto is_enough = [&](const Entry& entry) { return entry.value >= row.least; };
    if (row.least <= 0 || !std::ranges::all_of(row.entries, is_enough)) return false;
    entries += row.entries.size();
  }
  return system.ordering == Ordering::inclusion && 64 * entries > system.rows.size() * system.costs.size();
}

CoverTrail::CoverTrail(const System& system)
    : row_words_((system.rows.size() + 63) / 64),
      column_words_((system.costs.size() + 63) / 64),
      rows_of_(system.costs.size() * row_words_),
      columns_of_(system.rows.size() * column_words_) {
  Level& root = levels_.emplace_back();
  root.unmet = root.met_once = Words(row_words_);
  root.free.assign(column_words_, ~Word{0});
  for (int row = 0; row < count_of(system.rows); ++row) {
    toggle(root.unmet.data(), row);
    for (const Entry& entry : system.rows[row].entries) {
      toggle(&rows_of_[entry.index * row_words_], row);
      toggle(&columns_of_[row * column_words_], entry.index);
    }
  }
  is_possible_ = choose_row(root);
}

bool CoverTrail::choose_row(Level& level) {
  std::int64_t best = std::numeric_limits<std::int64_t>::max();
  for (std::size_t word = 0; word < row_words_; ++word) {
    for (Word rest = level.unmet[word]; rest != 0; rest &= rest - 1) {
      const int row = static_cast<int>(64 * word) + std::countr_zero(rest);
      std::int64_t helpers = 0;
      for (std::size_t at = 0; at < column_words_; ++at)
        helpers += std::popcount(columns_of(row)[at] & level.free[at]);
      best = std::min(best, helpers << 32 | row);
    }
    work_ += column_words_ * std::popcount(level.unmet[word]);
  }
  level.row = static_cast<int>(best);  // -1 if there is none
  return best >> 32 > 0;
}

/// Takes away the free columns that are in all the rows that `one` has to itself.
void CoverTrail::protect(int one, Level& level) {
  for (std::size_t at = 0; at < column_words_; ++at) {
    Word rivals = level.free[at];
    for (std::size_t word = 0; word < row_words_ && rivals != 0; ++word) {
      for (Word own = level.met_once[word] & rows_of(one)[word]; own != 0 && rivals != 0; own &= own - 1)
        rivals &= columns_of(static_cast<int>(64 * word) + std::countr_zero(own))[at];
    }
    level.free[at] ^= rivals;
  }
}

FOR_EACH_PROCESSOR bool CoverTrail::add_one(int column) {
  ones_.push_back(column);
  if (levels_.size() == ones_.size()) levels_.push_back(levels_.back());
  const Level& last = levels_[ones_.size() - 1];
  Level& level = levels_[ones_.size()];
  level.zeros = zeros_.size();
  level.row = -1;
  const Word* rows = rows_of(column);
  Word is_open = 0;
  for (std::size_t word = 0; word < row_words_; ++word) {
    is_open |= level.unmet[word] = last.unmet[word] & ~rows[word];
    level.met_once[word] = (last.met_once[word] & ~rows[word]) | (last.unmet[word] & rows[word]);
  }
  if (is_open == 0) return true;
  for (std::size_t at = 0; at < column_words_; ++at) level.free[at] = last.free[at];
  for (const int one : ones_) protect(one, level);
  work_ += ones_.size() * (row_words_ + column_words_);
  return choose_row(level);
}

bool CoverTrail::choose(int column, bool value) {
  if (value) return add_one(column);
  zeros_.push_back(column);
  toggle(levels_[ones_.size()].free.data(), column);
  return branching_column() >= 0;
}

void CoverTrail::undo(int depth) {
  while (this->depth() > depth) {
    Level& level = levels_[ones_.size()];
    if (level.zeros == zeros_.size()) {
      ones_.pop_back();
    } else {
      toggle(level.free.data(), zeros_.back());
      zeros_.pop_back();
    }
  }
}

int CoverTrail::branching_column() const {
  const Level& level = levels_[ones_.size()];
  for (std::size_t at = 0; at < column_words_; ++at) {
    const Word helpers = columns_of(level.row)[at] & level.free[at];
    if (helpers != 0) return static_cast<int>(64 * at) + std::countr_zero(helpers);
  }
  return -1;
}

}  // namespace coppice::primes
