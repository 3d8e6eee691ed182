#include "jobs/reliability/backtrack.hpp"

#include <cstring>

#include "jobs/reliability/bit_set.hpp"

namespace coppice::reliability {
namespace {

/// Algorithm 1: a tree of working links grows from the source, and each cut is its frontier.
template <std::size_t Words>
class TreeRule final : public Backtrack::Rule {
 public:
  explicit TreeRule(const Backtrack& search) : piece_(search.piece), limit_(search.failure_limit) {
    for (const Piece::Node& node : piece_.nodes) {
      const bool counts = node.terminal || piece_.goal == Goal::operative;
      nodes_.push_back({{}, {}, PlainChance(node.chance), counts ? 1 : 0, node.can_fail()});
    }
    for (int number = 0; number < count_of(piece_.links); ++number) {
      const Piece::Link& link = piece_.links[number];
      links_.push_back({PlainChance(link.odds[0]), link.from, link.to});
      nodes_[link.from].out.add(number);
      nodes_[link.to].in.add(number);
      if (link.one_way) continue;
      nodes_[link.to].out.add(number);
      nodes_[link.from].in.add(number);
    }
  }

  void explore(const Backtrack::Node& node, TreeContext<Backtrack>& context) override {
    // Each level leaves at most one event for each link of its cut, and for each node that fails.
    stack_.resize(2 * (links_.size() + nodes_.size()) + 2);
    top_ = stack_.data();
    if (node.state.empty()) {
      push_roots();
    } else {
      if (node.state.size() != sizeof(State)) throw DecodeError();
      *top_ = {{}, node.mass, node.failures};
      std::memcpy(static_cast<void*>(&top_++->state), node.state.data(), sizeof(State));
    }
    while (top_ != stack_.data() && !context.should_yield()) {
      std::uint64_t cutsets = 0;
      for (; cutsets < 32 && top_ != stack_.data(); ++cutsets) fail_frontier(*--top_);
      context.count_nodes(cutsets);
    }
    for (const Event* event = stack_.data(); event != top_; ++event) {
      const auto* bytes = reinterpret_cast<const std::uint8_t*>(&event->state);
      context.hand_over({{bytes, bytes + sizeof(State)}, event->mass, event->failures});
    }
    masses_.move_to(context.result());
  }

 private:
  using Set = BitSet<Words>;

  struct State {
    Set frontier;              ///< the free links that leave the tree
    Set closed;                ///< the links into decided nodes
    Set decided;               ///< the nodes that are in the tree or have failed
    std::int64_t missing = 0;  ///< terminals that are not yet decided
  };
  struct Event {
    State state;
    double mass = 0;
    int failures = 0;
  };
  struct NodeData {
    Set in;
    Set out;
    PlainChance chance;
    int counts = 0;
    bool can_fail = false;
  };
  struct LinkData {
    PlainChance chance;
    int from = 0;
    int to = 0;
  };

  /// For the operative measure each node in turn is the first that works.
  void push_roots() {
    Event event{{{}, {}, {}, piece_.goal == Goal::operative ? count_of(nodes_) : piece_.terminals()}, 1, 0};
    if (piece_.goal != Goal::operative) return push(event, piece_.source, 1, true);
    for (int root = 0; root < count_of(nodes_); ++root) {
      push(event, root, nodes_[root].chance.works, true);
      if (!masses_.admits(event.mass, nodes_[root].chance.fails, ++event.failures <= limit_)) return;
      event.mass *= nodes_[root].chance.fails;
      decide(event.state, root, false);
    }
    masses_.works.add(event.mass);
  }

  void decide(State& state, int node, bool works) const {
    const NodeData& data = nodes_[node];
    state.frontier = state.frontier.without(data.in);
    if (works) state.frontier.add_all(data.out.without(state.closed));
    state.closed.add_all(data.in);
    state.decided.add(node);
    state.missing -= data.counts;
  }

  /// The event in which the node joins the tree, or fails.
  void push(const Event& parent, int node, double chance, bool works) {
    const int failures = parent.failures + (works ? 0 : 1);
    if (!masses_.admits(parent.mass, chance, failures <= limit_)) return;
    if (parent.state.missing == nodes_[node].counts) return masses_.works.add(parent.mass * chance);
    *top_ = {parent.state, parent.mass * chance, failures};
    decide(top_++->state, node, works);
  }

  /// Fails the links of the frontier one by one, and leaves for later the events in which one is the first to
  /// work.
  void fail_frontier(Event event) {
    for (int number = 0; (number = event.state.frontier.take_first()) >= 0;) {
      const LinkData& link = links_[number];
      const int node = event.state.decided.has(link.to) ? link.from : link.to;
      if (!nodes_[node].can_fail) {
        push(event, node, link.chance.works, true);
      } else if (masses_.admits(event.mass, link.chance.works, true)) {
        const Event linked{event.state, event.mass * link.chance.works, event.failures};
        push(linked, node, nodes_[node].chance.works, true);
        push(linked, node, nodes_[node].chance.fails, false);
      }
      if (!masses_.admits(event.mass, link.chance.fails, ++event.failures <= limit_)) return;
      event.mass *= link.chance.fails;
    }
    if (piece_.goal == Goal::operative) return close_operative(event);
    masses_.fails.add(event.mass);
  }

  /// The tree is cut off, which does no harm if all the other nodes fail.
  void close_operative(Event& event) {
    for (int node = 0; node < count_of(nodes_); ++node) {
      if (event.state.decided.has(node)) continue;
      const PlainChance& chance = nodes_[node].chance;
      if (masses_.admits(event.mass, chance.works, true)) masses_.fails.add(event.mass * chance.works);
      if (!masses_.admits(event.mass, chance.fails, true)) return;
      event.mass *= chance.fails;
    }
    masses_.works.add(event.mass);
  }

  const Piece& piece_;
  int limit_;
  std::vector<NodeData> nodes_;
  std::vector<LinkData> links_;
  std::vector<Event> stack_;
  Event* top_ = nullptr;
  MassCounters masses_;
};

}  // namespace

Backtrack::Worker::Worker(const Backtrack& search) {
  const std::size_t size = std::max(search.piece.links.size(), search.piece.nodes.size());
  if (search.cut_rule == CutRule::minimum) {
    rule = minimum_cut_rule(search);
  } else if (size <= 64) {
    rule = std::make_unique<TreeRule<1>>(search);
  } else if (size <= 128) {
    rule = std::make_unique<TreeRule<2>>(search);
  } else if (size <= 512) {
    rule = std::make_unique<TreeRule<8>>(search);
  } else {
    rule = std::make_unique<TreeRule<most_elements / 64>>(search);
  }
}

void MassCounter::move_to(ExactSum& sum) {
  counters_[0] = 0;  // the zeros
  for (std::int64_t exponent = 1; exponent < count_of(counters_); ++exponent) {
    if (counters_[exponent] == 0) continue;
    const Counter counter = std::exchange(counters_[exponent], 0);
    sum.add(static_cast<std::uint64_t>(counter), exponent - 1075);
    sum.add(static_cast<std::uint64_t>(counter >> 64), exponent - 1075 + 64);
  }
}

int failure_limit(const Piece& piece, double tolerance) {
  const int elements = count_of(piece.links) + count_of(piece.nodes);
  if (tolerance == 0) return elements;
  std::vector<double> exactly{1};  // the chance of so many failures
  const auto include = [&](const Chance& chance) {
    exactly.push_back(0);
    for (std::size_t count = exactly.size(); count-- > 0;) {
      exactly[count] =
          exactly[count] * chance.works.value() + (count > 0 ? exactly[count - 1] * chance.fails.value() : 0);
    }
  };
  for (const Piece::Link& link : piece.links) include(link.odds[0]);
  for (const Piece::Node& node : piece.nodes) include(node.chance);
  int limit = elements;
  for (double beyond = 0; limit > 0 && beyond + exactly[limit] <= tolerance;) beyond += exactly[limit--];
  return limit;
}

}  // namespace coppice::reliability
