#include "jobs/schedule/tardiness/local_search.hpp"

#include <numeric>

namespace coppice::schedule {
namespace {

class Sequence {
 public:
  Sequence(const Machine& machine, std::vector<int> order)
      : machine_(machine),
        order_(std::move(order)),
        jobs_(order_.size()),
        ends_(order_.size() + 1),
        late_weights_(order_.size() + 1) {}

  [[nodiscard]] std::vector<int>& order() { return order_; }

  void settle(const Board& board) {
    refresh();
    const int size = count_of(order_);
    for (int at = 0, idle = 0; idle < size && !board.is_stopping(); at = (at + 1) % size, ++idle) {
      if (!move(at) && !swap(at)) continue;
      refresh();
      idle = -1;
    }
  }

 private:
  void refresh() {
    for (std::size_t at = 0; at < order_.size(); ++at) {
      jobs_[at] = machine_.jobs[order_[at]];
      ends_[at + 1] = ends_[at] + jobs_[at].time;
      late_weights_[at + 1] = late_weights_[at] + (ends_[at + 1] > jobs_[at].due ? jobs_[at].weight : 0);
    }
  }

  [[nodiscard]] std::int64_t rise_by_shift(int at, std::int64_t shift) const {
    return jobs_[at].cost_at(ends_[at + 1] + shift) - jobs_[at].cost_at(ends_[at + 1]);
  }

  bool move(int from) {
    const std::int64_t time = jobs_[from].time;
    std::pair<std::int64_t, int> best(0, -1);
    std::int64_t others = 0;
    for (int to = from + 1; to < count_of(order_); ++to) {
      others += rise_by_shift(to, -time);
      best = std::min(best, {others + rise_by_shift(from, ends_[to + 1] - ends_[from + 1]), to});
    }
    others = 0;
    for (int to = from - 1; to >= 0 && others < jobs_[from].cost_at(ends_[from + 1]); --to) {
      others += rise_by_shift(to, time);
      best = std::min(best, {others + rise_by_shift(from, ends_[to] - ends_[from]), to});
    }
    if (best.second < 0) return false;
    const int job = order_[from];
    order_.erase(order_.begin() + from);
    order_.insert(order_.begin() + best.second, job);
    return true;
  }

  /// Costs are convex, so the weights that are late now bound what the jobs in between can gain.
  bool swap(int first) {
    for (int last = first + 2; last < count_of(order_); ++last) {
      const std::int64_t shift = jobs_[last].time - jobs_[first].time;
      std::int64_t rise = rise_by_shift(first, ends_[last + 1] - ends_[first + 1]) +
                          rise_by_shift(last, ends_[first] - ends_[last]);
      if (rise + shift * (late_weights_[last] - late_weights_[first + 1]) >= 0) continue;
      for (int at = first + 1; at < last; ++at) rise += rise_by_shift(at, shift);
      if (rise >= 0) continue;
      std::swap(order_[first], order_[last]);
      return true;
    }
    return false;
  }

  const Machine& machine_;
  std::vector<int> order_;
  std::vector<Work> jobs_;
  std::vector<std::int64_t> ends_;          ///< of the first k jobs
  std::vector<std::int64_t> late_weights_;  ///< among them
};

}  // namespace

std::vector<int> dispatched_order(const Machine& machine) {
  std::vector<int> order(machine.size());
  std::iota(order.begin(), order.end(), 0);
  std::int64_t now = 0;
  for (auto next = order.begin(); next != order.end(); ++next) {
    std::iter_swap(next, std::ranges::min_element(next, order.end(), {}, [&](int job) {
                     const Work& work = machine.jobs[job];
                     return static_cast<double>(std::max(work.time, work.due - now)) /
                            static_cast<double>(work.weight);
                   }));
    now += machine.jobs[*next].time;
  }
  return order;
}

void improve_and_offer(const Machine& machine, std::vector<int> order, int kicks, Random& random,
                       const Board& board) {
  Sequence sequence(machine, order);
  double least = infinity;
  for (int kick = 0; kick <= kicks && board.cutoff() > static_cast<double>(machine.base); ++kick) {
    std::vector<int>& tried = sequence.order();
    for (int swap = 0; kick > 0 && swap < 4; ++swap) {
      const int one = random.below(machine.size());
      std::swap(tried[one],
                tried[random.between(std::max(one - 30, 0), std::min(one + 30, machine.size() - 1))]);
    }
    sequence.settle(board);
    const double cost = machine.cost_of(tried);
    board.offer(cost, tried);
    if (board.is_stopping()) return;
    if (cost <= least || kick % 20 == 0) std::tie(least, order) = std::tie(cost, tried);
    tried = order;
  }
}

}  // namespace coppice::schedule
