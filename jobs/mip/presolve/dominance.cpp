// One column dominates another if moving value from the other to it never raises the cost or violates a row.
// The other can then go to its lower bound, if the first has room for all of its value.

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/base/random.hpp"
#include "jobs/mip/presolve/draft.hpp"
#include "jobs/mip/structure/choice_sets.hpp"

namespace coppice::mip {
namespace {

class Dominance {
 public:
  explicit Dominance(Draft& draft)
      : draft_(draft),
        model_(draft.model()),
        columns_(model_.rows.transposed(model_.column_count())),
        is_choice_(model_.row_lower.size()),
        signs_(model_.cost.size()),
        work_left_(200'000 + 10 * static_cast<std::int64_t>(model_.rows.nonzeros())) {
    for (const ChoiceSet& set : find_choice_sets(model_, model_.row_count())) is_choice_[set.row] = true;
    for (int column = 0; column < model_.column_count(); ++column) sign(column);
  }

  /// Columns with entries in equations meet those with the same. The others meet the columns of one of their
  /// rows.
  void run() {
    std::vector<std::tuple<std::uint64_t, double, int>> keyed;
    for (int column = 0; column < model_.column_count(); ++column) {
      if (is_candidate(column) && signs_[column].equations != 0)
        keyed.emplace_back(signs_[column].equations, model_.cost[column], column);
    }
    std::ranges::sort(keyed);
    for (std::size_t first = 0, at = 0; at < keyed.size(); ++at) {
      if (std::get<0>(keyed[at]) != std::get<0>(keyed[first])) first = at;
      for (std::size_t other = first; other < at && work_left_ > 0; ++other) {
        if (try_pair(std::get<2>(keyed[other]), std::get<2>(keyed[at]))) break;
      }
    }
    for (int column = 0; column < model_.column_count() && work_left_ > 0; ++column) {
      if (!is_candidate(column) || signs_[column].equations != 0 || columns_[column].empty()) continue;
      const int row = std::ranges::min(columns_[column], {}, [&](const Term& term) {
                        return model_.rows[term.index].size();
                      }).index;
      for (const Term& other : model_.rows[row]) {
        if (other.index != column && try_pair(other.index, column)) break;
      }
    }
  }

 private:
  /// Digests of a column.
  struct Signs {
    std::uint64_t equations = 0;  ///< a hash of its entries in rows with two sides
    std::uint64_t helps = 0;      ///< a bit for each other row, by number
    std::uint64_t hurts = 0;
    bool has_room = false;  ///< it has no upper bound, or is in a choice set
  };

  /// 1 for a row with only an upper side, -1 with only a lower one, and else 0.
  [[nodiscard]] int sense(int row) const {
    return (model_.row_lower[row] == -infinity ? 1 : 0) - (model_.row_upper[row] == infinity ? 1 : 0);
  }

  void sign(int column) {
    Signs& signs = signs_[column];
    signs.has_room = model_.upper[column] == infinity;
    for (const auto [row, value] : columns_[column]) {
      signs.has_room |= is_choice_[row];
      if (sense(row) == 0) {
        signs.equations += scramble(std::bit_cast<std::uint64_t>(value) + scramble(row + 1));
      } else {
        (sense(row) * value > 0 ? signs.hurts : signs.helps) |= std::uint64_t{1} << row % 64;
      }
    }
  }

  [[nodiscard]] bool is_candidate(int column) const {
    return draft_.may_choose(column) && std::abs(model_.lower[column]) < 1e9 &&
           model_.lower[column] < model_.upper[column];
  }

  bool try_pair(int better, int worse) {
    const Signs& ours = signs_[better];
    const Signs& theirs = signs_[worse];
    --work_left_;
    if (!ours.has_room || ours.equations != theirs.equations || (ours.hurts & ~theirs.hurts) != 0 ||
        (theirs.helps & ~ours.helps) != 0 || model_.cost[better] > model_.cost[worse] ||
        !is_candidate(better) || (model_.is_integer(better) && !model_.is_integer(worse)) ||
        !dominates(better, worse))
      return false;
    draft_.narrow(worse, model_.lower[worse], model_.lower[worse]);
    return true;
  }

  bool dominates(int better, int worse) {
    Terms ours = columns_[better];
    Terms theirs = columns_[worse];
    bool has_room = model_.upper[better] == infinity;
    while (!ours.empty() || !theirs.empty()) {
      --work_left_;
      const auto next_row = [&](Terms terms) {
        return terms.empty() ? model_.row_count() : terms.front().index;
      };
      const int row = std::min(next_row(ours), next_row(theirs));
      const auto take = [&](Terms& terms) {
        return next_row(terms) == row ? std::exchange(terms, terms.subspan(1)).front().value : 0;
      };
      const double own = take(ours);
      const double other = take(theirs);
      if (own != other && sense(row) * (other - own) <= 0) return false;
      has_room |= is_choice_[row] && own == other;
    }
    return has_room;
  }

  Draft& draft_;
  const Milp& model_;
  SparseMatrix columns_;
  std::vector<bool> is_choice_;
  std::vector<Signs> signs_;
  std::int64_t work_left_;
};

}  // namespace

void fix_dominated_columns(Draft& draft) { Dominance(draft).run(); }

}  // namespace coppice::mip
