#include "jobs/group/paths.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace coppice::group {
namespace {

/// How many copies of an item may be of use. So many that they cost as much as the target does are not, nor
/// so many that earlier items, which never run out, do the same as cheaply.
double useful_copies(const Tabulation& block, const Tabulation::State& state, const GroupItem& item) {
  const double dearest = state.path.cost;
  const double most = std::min(item.most, item.cost >= dearest ? 0 : std::floor(dearest / item.cost));
  for (int copies = 1; !state.has_limits && copies <= std::min<double>(most, GroupTable::most_in_bundles);
       ++copies) {
    if (state.table[block.group.add(0, item.element, copies)] <= copies * item.cost) return copies - 1;
  }
  return most > GroupTable::most_in_bundles && item.most >= block.group.order_of(item.element) - 1 ? item.most
                                                                                                   : most;
}

/// Meets the table halfway: each sum of the items that it lacks is completed by one look-up. Those items are
/// the dear ones, so few of their sums cost less than the best path.
class Meeting {
 public:
  Meeting(const Tabulation& block, Tabulation::State& state, int budget)
      : block_(block), state_(state), budget_(budget), counts_(block.items.size()) {}

  /// Cheap sums first, so that the best path soon cuts off the others. True if none is left.
  bool finish() {
    do {
      least_cut_ = infinity;
      visit(state_.next, block_.target, 0, 0);
      limit_ = std::max(limit_ * 1.15, least_cut_ * (1 + 1e-15) + 1);
    } while (budget_ >= 0 && least_cut_ < state_.path.cost);
    if (best_rest_) std::ranges::copy(state_.table.counts(*best_rest_), state_.path.counts.begin());
    return budget_ >= 0;
  }

  [[nodiscard]] int budget() const { return budget_; }

 private:
  void visit(int first, int rest, double cost, int depth) {
    if (depth > 32) budget_ = -1;  // there are 2^depth sums below this one
    if (cost + state_.table[rest] < state_.path.cost) {
      state_.path = {cost + state_.table[rest], counts_};
      best_rest_ = rest;
    }
    for (int at = first; at < count_of(counts_) && allows(cost + block_.items[at].cost); ++at) {
      const GroupItem& item = block_.items[at];
      int left = rest;
      while (counts_[at] < item.most && allows(cost + (counts_[at] + 1) * item.cost)) {
        left = block_.group.add(left, item.element, -1);
        if (left == rest) break;
        ++counts_[at];
        --budget_;
        visit(at + 1, left, cost + counts_[at] * item.cost, depth + 1);
      }
      counts_[at] = 0;
    }
  }

  bool allows(double cost) {
    if (cost < std::min(limit_, state_.path.cost)) return budget_ >= 0;
    least_cut_ = std::min(least_cut_, cost);
    return false;
  }

  const Tabulation& block_;
  Tabulation::State& state_;
  int budget_;
  std::vector<int> counts_;
  std::optional<int> best_rest_;
  double limit_ = 0;
  double least_cut_ = infinity;
};

/// It tries in earnest after 1, 2, 3, 4, 6, 8, 12 items and so on.
bool has_met(const Tabulation& block, Tabulation::State& state, const Pace& pace) {
  const auto added = static_cast<unsigned>(state.next);
  const bool is_due = added > 0 && (added >> std::countr_zero(added)) <= 3;
  const int budget = is_due ? std::min(block.group.order() / 16, 1 << 21) : 0;  // a few passes' time
  Meeting meeting(block, state, budget);
  const bool is_done = meeting.finish();
  pace.count_work(50.0 * (budget - meeting.budget()));
  return is_done;
}

}  // namespace

bool Tabulation::step(State& state, const Pace& pace) const {
  if (state.next == 0) state.table = GroupTable(group, true);
  if (is_alone && has_met(*this, state, pace)) {
    state.table = {};
    return true;
  }
  if (state.next == count_of(items)) return true;
  const GroupItem& item = items[state.next++];
  const double most = useful_copies(*this, state, item);
  state.has_limits = state.has_limits || (most > 0 && item.most < group.order_of(item.element) - 1);
  state.table.add({item.element, item.cost, most}, state.spare);
  pace.count_work(2.0 * group.order() * std::bit_width(static_cast<unsigned>(std::min(most, 255.0))));
  return false;
}

int ColumnJoin::element(int block, int number) const {
  int sum = blocks[block].target;
  for (const Digit& digit : digits) {
    if (digit.shifts[block] != 0)
      sum = blocks[block].group.add(sum, digit.shifts[block], number % digit.count);
    number /= digit.count;
  }
  return sum;
}

bool ColumnJoin::step(State& state, const Pace& pace) const {
  constexpr int batch = 1 << 14;
  const int order = blocks.front().group.order();
  for (const int end = std::min(order, state.next + batch); state.next < end; ++state.next) {
    double cost = 0;
    for (int block = 0; block < count_of(blocks) && cost < state.path.cost; ++block)
      cost += tables[block][element(block, state.next)];
    if (cost >= state.path.cost) continue;
    state.path.cost = cost;
    state.best = state.next;
  }
  pace.count_work(50.0 * std::min(batch, order));
  if (state.next < order) return false;
  for (int block = 0; block < count_of(blocks); ++block)
    std::ranges::copy(tables[block].counts(element(block, state.best)),
                      std::back_inserter(state.path.counts));
  return true;
}

bool RowJoin::step(State& state, const Pace& pace) const {
  const int order = link.order();
  if (state.sums.empty()) {
    state.sums.emplace_back();
    for (; state.next < order; ++state.next) state.sums[0].push_back(share(0, state.next));
  }
  if (state.next == order) {
    if (state.sums.size() + 1 == blocks.size()) {  // the last sum is needed at the target alone
      state.path = trace(state);
      state.sums.clear();
      return true;
    }
    state.sums.emplace_back(order, infinity);
    state.next = 0;
  }
  const int block = count_of(state.sums) - 1;
  const double* before = state.sums[block - 1].data();
  double* after = state.sums[block].data();
  for (const int end = std::min(order, state.next + 1 + (1 << 22) / order); state.next < end; ++state.next) {
    const double cost = share(block, state.next);
    if (cost == infinity) continue;
    link.for_each_run(state.next, [&](int from, int to, int count) {
      for (int at = 0; at < count; ++at) after[to + at] = std::min(after[to + at], before[from + at] + cost);
    });
    pace.count_work(order);
  }
  return false;
}

Path RowJoin::trace(const State& state) const {
  Path path{0, {}};
  for (int block = count_of(blocks) - 1, rest = target; block >= 0; --block) {
    int best = rest;
    double least = infinity;
    for (int own = 0; block > 0 && own < link.order(); ++own) {
      const double cost = share(block, own) + state.sums[block - 1][link.add(rest, own, -1)];
      if (cost < least) std::tie(least, best) = std::pair(cost, own);
    }
    path.cost += share(block, best);
    const std::vector<int> counts = tables[block].counts(blocks[block].target + best);
    path.counts.insert(path.counts.begin(), counts.begin(), counts.end());
    rest = link.add(rest, best, -1);
  }
  return path;
}

}  // namespace coppice::group
