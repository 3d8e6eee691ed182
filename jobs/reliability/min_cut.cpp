// Algorithm 2 of Ball and Van Slyke, with nodes as elements of the cuts too.

#include <algorithm>

#include "jobs/reliability/backtrack.hpp"

namespace coppice::reliability {
namespace {

enum Condition : std::uint8_t { is_free, is_working, has_failed };

/// A flow network in which node v is the arc from 2v to 2v + 1. A free element carries one unit, a working
/// one any amount, and a failed one nothing. The elements are the links, and after them the nodes.
class CutFinder {
 public:
  explicit CutFinder(const Piece& piece) : arcs_at_(2 * piece.nodes.size()), via_(arcs_at_.size()) {
    for (int number = 0; number < count_of(piece.links); ++number) {
      const Piece::Link& link = piece.links[number];
      add_arc(2 * link.from + 1, 2 * link.to, number);
      if (!link.one_way) add_arc(2 * link.to + 1, 2 * link.from, number);
    }
    for (int node = 0; node < count_of(piece.nodes); ++node)
      add_arc(2 * node, 2 * node + 1, count_of(piece.links) + node);
  }

  /// Replaces `cut` by the free elements of a smallest cut between the two nodes, if it has under `below`.
  bool find(const Bytes& conditions, int source, int target, int below, std::vector<int>& cut) {
    for (std::size_t arc = 0; arc < arcs_.size(); ++arc) {
      const std::uint8_t condition = arc % 2 == 0 ? conditions[arcs_[arc].element] : std::uint8_t{has_failed};
      arcs_[arc].room = condition == is_working ? below : (condition == is_free ? 1 : 0);
    }
    for (int flow = 0; find_path(2 * source, 2 * target + 1);) {
      int amount = below;
      for (int at = 2 * target + 1; at != 2 * source; at = arcs_[via_[at] ^ 1].head)
        amount = std::min(amount, arcs_[via_[at]].room);
      flow += amount;
      if (flow >= below) return false;
      for (int at = 2 * target + 1; at != 2 * source; at = arcs_[via_[at] ^ 1].head) {
        arcs_[via_[at]].room -= amount;
        arcs_[via_[at] ^ 1].room += amount;
      }
    }
    cut.clear();
    for (std::size_t arc = 0; arc < arcs_.size(); arc += 2) {
      const bool crosses = via_[arcs_[arc + 1].head] >= 0 && via_[arcs_[arc].head] < 0;
      if (crosses && conditions[arcs_[arc].element] == is_free) cut.push_back(arcs_[arc].element);
    }
    return true;
  }

 private:
  struct Arc {
    int head = 0;
    int element = 0;
    int room = 0;
  };

  void add_arc(int tail, int head, int element) {
    for (const auto& [from, to] : {std::pair(tail, head), std::pair(head, tail)}) {
      arcs_at_[from].push_back(count_of(arcs_));
      arcs_.push_back({to, element, 0});
    }
  }

  bool find_path(int from, int to) {
    std::ranges::fill(via_, -1);
    via_[from] = 0;
    queue_.assign(1, from);
    for (std::size_t next = 0; next < queue_.size() && via_[to] < 0; ++next) {
      for (const int arc : arcs_at_[queue_[next]]) {
        if (arcs_[arc].room == 0 || via_[arcs_[arc].head] >= 0) continue;
        via_[arcs_[arc].head] = arc;
        queue_.push_back(arcs_[arc].head);
      }
    }
    return via_[to] >= 0;
  }

  std::vector<Arc> arcs_;  ///< each followed by its reverse
  std::vector<std::vector<int>> arcs_at_;
  std::vector<int> via_;
  std::vector<int> queue_;
};

class MinimumCutRule final : public Backtrack::Rule {
 public:
  explicit MinimumCutRule(const Backtrack& search)
      : piece_(search.piece), limit_(search.failure_limit), finder_(piece_) {
    for (const Piece::Link& link : piece_.links) chances_.emplace_back(link.odds[0]);
    for (const Piece::Node& node : piece_.nodes) chances_.emplace_back(node.chance);
  }

  void explore(const Backtrack::Node& node, TreeContext<Backtrack>& context) override {
    stack_.assign(1, node);
    if (node.state.empty()) {
      stack_[0].state.assign(piece_.links.size(), is_free);
      for (const Piece::Node& one : piece_.nodes)
        stack_[0].state.push_back(one.can_fail() ? is_free : is_working);
    }
    while (!stack_.empty() && !context.should_yield()) {
      Backtrack::Node event = std::move(stack_.back());
      stack_.pop_back();
      if (split(std::move(event))) context.count_nodes();
    }
    for (const Backtrack::Node& event : stack_) context.hand_over(event);
    masses_.move_to(context.result());
  }

 private:
  /// Returns whether the event holds a modified cutset.
  bool split(Backtrack::Node event) {
    const auto nodes = event.state.begin() + count_of(piece_.links);
    const auto free_node = std::find(nodes, event.state.end(), is_free);
    // Under the operative measure the terminals are known only when all nodes are decided.
    const bool decides_node = piece_.goal == Goal::operative && free_node != event.state.end();
    if (decides_node) {
      cut_.assign(1, static_cast<int>(free_node - event.state.begin()));
    } else if (!find_cut(event.state)) {
      masses_.works.add(event.mass);
      return false;
    }
    for (const int element : cut_) {
      const PlainChance& chance = chances_[element];
      event.state[element] = is_working;
      if (masses_.admits(event.mass, chance.works, true))
        stack_.push_back({event.state, event.mass * chance.works, event.failures});
      event.state[element] = has_failed;
      if (!masses_.admits(event.mass, chance.fails, ++event.failures <= limit_)) return true;
      event.mass *= chance.fails;
    }
    decides_node ? stack_.push_back(std::move(event)) : masses_.fails.add(event.mass);
    return true;
  }

  bool find_cut(const Bytes& conditions) {
    int source = piece_.goal == Goal::operative ? -1 : piece_.source;
    bool found = false;
    for (int node = 0; node < count_of(piece_.nodes) && (!found || !cut_.empty()); ++node) {
      const bool counts = piece_.goal == Goal::operative
                              ? conditions[piece_.links.size() + node] == is_working
                              : piece_.nodes[node].terminal;
      if (counts && source < 0) source = node;
      if (counts && node != source)
        found |=
            finder_.find(conditions, source, node, found ? count_of(cut_) : count_of(conditions) + 1, cut_);
    }
    return found;
  }

  const Piece& piece_;
  int limit_;
  CutFinder finder_;
  std::vector<PlainChance> chances_;
  std::vector<Backtrack::Node> stack_;
  std::vector<int> cut_;
  MassCounters masses_;
};

}  // namespace

std::unique_ptr<Backtrack::Rule> minimum_cut_rule(const Backtrack& search) {
  return std::make_unique<MinimumCutRule>(search);
}

}  // namespace coppice::reliability
