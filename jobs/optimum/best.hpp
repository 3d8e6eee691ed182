#pragma once

// What the searches of a special-purpose solver share, and how their workers use it.

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "engine/search/tree.hpp"
#include "jobs/optimum/resolution.hpp"

namespace coppice {

struct Best {
  double cost = infinity;
  std::vector<int> choice{};  ///< the solution: a tour, the open sites, an order
  /// No solution that is better than `choice` costs less. Infinity says that there is none.
  double floor = -infinity;

  Gain merge(const Best& other) {
    Gain gain = Gain::none;
    if (other.floor > floor) {
      floor = other.floor;
      gain = floor == infinity ? Gain::major : Gain::minor;
    }
    if (other.cost < cost) {
      cost = other.cost;
      choice = other.choice;
      gain = Gain::major;
    }
    return gain;
  }
  /// For Problem::cutoff.
  [[nodiscard]] double cutoff(const Resolution& resolution) const {
    return floor == infinity ? -infinity : resolution.cutoff(cost);
  }
  static auto fields(auto& self) { return std::tie(self.cost, self.choice, self.floor); }
};

/// A worker's view of its search, whatever the problem's type. It may be made anew for each slice.
class Board {
 public:
  template <class Problem>
  Board(TreeContext<Problem>& context, const Resolution& resolution)
      : ceiling_(resolution.ceiling()),
        cutoff_([&context] { return context.cutoff(); }),
        is_stopping_([&context] { return context.stopping(); }),
        share_([&context](const Best& best) { context.share({best}); }),
        read_([&context] {
          Best best;
          context.read_shared([&](const Best& shared) { best = shared; });
          return best;
        }),
        best_cost_([&context] {
          double cost = infinity;
          context.read_shared([&](const Best& shared) { cost = shared.cost; });
          return cost;
        }),
        count_work_([&context](double units) { context.count_work(units); }) {}

  /// What costs this much or more is of no use.
  [[nodiscard]] double cutoff() const { return std::min(cutoff_(), ceiling_); }
  [[nodiscard]] const std::function<bool()>& interrupt() const { return is_stopping_; }
  [[nodiscard]] bool is_stopping() const { return is_stopping_(); }
  [[nodiscard]] Best best() const { return read_(); }
  [[nodiscard]] double best_cost() const { return best_cost_(); }
  /// See TreeContext::count_work.
  void count_work(double units) const { count_work_(units); }

  void offer(double cost, const std::vector<int>& choice) const {
    if (cost < cutoff()) share_({cost, choice});
  }
  /// Publishes a bound on the whole problem. True if that proves the best solution.
  bool raise_floor(double bound) const {  // NOLINT(modernize-use-nodiscard)
    const bool is_proof = bound >= cutoff();
    Best known = is_proof ? best() : Best{};
    known.floor = is_proof ? infinity : bound;
    share_(known);
    return is_proof;
  }

 private:
  double ceiling_;
  std::function<double()> cutoff_;
  std::function<bool()> is_stopping_;
  std::function<void(const Best&)> share_;
  std::function<Best()> read_;
  std::function<double()> best_cost_;
  std::function<void(double)> count_work_;
};

/// Explores depth first. `expand(node, stack)` pushes what is left of a node, the most promising part last,
/// and `pause()` is asked after each node. Returns the nodes that are still open. A node has a `bound`.
template <class Node, class Expand, class Pause>
std::vector<Node> descend(const Node& root, const Board& board, const Expand& expand, const Pause& pause) {
  std::vector<Node> stack{root};
  while (!stack.empty()) {
    Node node = std::move(stack.back());
    stack.pop_back();
    if (node.bound >= board.cutoff()) continue;
    expand(std::move(node), stack);
    if (pause()) break;
  }
  return stack;
}

/// A whole slice of such a search.
template <class Problem, class Expand>
void descend_in_slice(const typename Problem::Node& root, TreeContext<Problem>& context, const Board& board,
                      const Expand& expand) {
  const auto open = descend(root, board, expand, [&] {
    context.count_nodes();
    return context.should_yield();
  });
  for (const auto& node : open)
    &node == &open.back() ? context.keep(node, node.bound) : context.hand_over(node, node.bound);
}

}  // namespace coppice
