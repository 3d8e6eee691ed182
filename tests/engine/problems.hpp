#pragma once

// Three searches that use no LP, a plan that runs any of them, and a sink that keeps snapshots in memory.

#include <algorithm>
#include <array>
#include <vector>

#include "engine/base/random.hpp"
#include "engine/schedule/run.hpp"
#include "engine/search/tree.hpp"

namespace coppice::test {

struct Tally {
  std::uint64_t count = 0;
  std::uint64_t checksum = 0;

  void merge(const Tally& other) {
    count += other.count;
    checksum += other.checksum;
  }
  bool operator==(const Tally&) const = default;
  static auto fields(auto& self) { return std::tie(self.count, self.checksum); }
};

/// Explores depth first on a stack of nodes. Problem::expand(node, stack, context) pushes a node's children.
template <class Problem>
struct StackWorker {
  explicit StackWorker(const Problem& searched) : problem(searched) {}

  void explore(const Problem::Node& start, TreeContext<Problem>& context) {
    stack.assign(1, start);
    while (!stack.empty() && !context.should_yield()) {
      const auto node = stack.back();
      stack.pop_back();
      problem.expand(node, stack, context);
      context.count_nodes();
    }
    for (const auto& node : stack) {
      if constexpr (Problem::order == Order::best_first) {
        context.hand_over(node, problem.bound(node));
      } else {
        context.hand_over(node);
      }
    }
  }

  const Problem& problem;
  std::vector<typename Problem::Node> stack;
};

struct Queens {
  static constexpr auto kind = "queens";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 50;
  struct Node {
    std::uint32_t files = 0;
    std::uint32_t left = 0;
    std::uint32_t right = 0;
    static auto fields(auto& self) { return std::tie(self.files, self.left, self.right); }
  };
  using Result = Tally;
  using Shared = Nothing;
  using Worker = StackWorker<Queens>;

  void expand(const Node& node, std::vector<Node>& stack, auto& context) const {
    const std::uint32_t board = (1U << size) - 1;
    if (node.files == board) ++context.result().count;
    for (std::uint32_t free = board & ~(node.files | node.left | node.right); free != 0; free &= free - 1) {
      const std::uint32_t queen = free & -free;
      stack.push_back({node.files | queen, (node.left | queen) << 1, (node.right | queen) >> 1});
    }
  }

  int size = 0;
  static auto fields(auto& self) { return std::tie(self.size); }
};

/// The published counts (OEIS A000170), from 0 queens on.
inline constexpr std::array<std::uint64_t, 15> queens_solutions{1,  1,   0,   0,    2,     10,    4,     40,
                                                                92, 352, 724, 2680, 14200, 73712, 365596};

/// A branching process just below the critical point: almost all subtrees are tiny and a few are huge.
struct RandomTree {
  static constexpr auto kind = "random tree";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 20;
  struct Node {
    std::uint64_t label = 0;  ///< 0 for the root
    static auto fields(auto& self) { return std::tie(self.label); }
  };
  using Result = Tally;
  using Shared = Nothing;
  using Worker = StackWorker<RandomTree>;

  [[nodiscard]] std::vector<Node> children(const Node& node) const {
    Random random(node.label + seed);
    std::vector<Node> nodes(node.label == 0 ? root_children : (random.chance(0.2495) ? 4 : 0));
    for (Node& child : nodes) child.label = random.bits() | 1;
    return nodes;
  }
  void expand(const Node& node, std::vector<Node>& stack, auto& context) const {
    context.result().merge({1, node.label});
    for (const Node& child : children(node)) stack.push_back(child);
  }
  [[nodiscard]] Tally walk_alone() const {
    Tally tally;
    for (std::vector<Node> level(1); !level.empty();) {
      for (const Node& node : std::exchange(level, {})) {
        tally.merge({1, node.label});
        for (const Node& child : children(node)) level.push_back(child);
      }
    }
    return tally;
  }

  std::uint64_t seed = 0;
  int root_children = 0;
  static auto fields(auto& self) { return std::tie(self.seed, self.root_children); }
};

/// Branch and bound with a weak bound, so that the tree is large and the incumbent matters.
struct Knapsack {
  static constexpr auto kind = "knapsack";
  static constexpr Order order = Order::best_first;
  static constexpr std::uint64_t grain = 20;
  struct Node {
    int item = 0;
    int weight = 0;
    int profit = 0;
    static auto fields(auto& self) { return std::tie(self.item, self.weight, self.profit); }
  };
  using Result = Nothing;
  struct Shared {
    int profit = -1;
    Gain merge(const Shared& other) {
      return std::exchange(profit, std::max(profit, other.profit)) < other.profit ? Gain::major : Gain::none;
    }
    static auto fields(auto& self) { return std::tie(self.profit); }
  };
  using Worker = StackWorker<Knapsack>;

  static Knapsack drawn(std::uint64_t seed, int items) {
    Random random(seed);
    Knapsack knapsack;
    for (int item = 0; item < items; ++item) {
      knapsack.weights.push_back(random.between(100, 1000));
      knapsack.profits.push_back(knapsack.weights.back() + random.between(0, 100));
      knapsack.capacity += knapsack.weights.back() / 2;
    }
    return knapsack;
  }
  [[nodiscard]] double bound(const Node& node) const {
    return -(node.profit + capacity - node.weight + 100 * (count_of(weights) - node.item));
  }
  [[nodiscard]] static double cutoff(const Shared& shared) { return -shared.profit; }
  void expand(const Node& node, std::vector<Node>& stack, auto& context) const {
    if (-node.profit < context.cutoff()) context.share({node.profit});
    if (node.item == count_of(weights) || bound(node) >= context.cutoff()) return;
    stack.push_back({node.item + 1, node.weight, node.profit});
    if (node.weight + weights[node.item] > capacity) return;
    stack.push_back({node.item + 1, node.weight + weights[node.item], node.profit + profits[node.item]});
  }
  [[nodiscard]] int optimum_by_table() const {
    std::vector<int> best(capacity + 1);
    for (int item = 0; item < count_of(weights); ++item) {
      for (int room = capacity; room >= weights[item]; --room) {
        best[room] = std::max(best[room], best[room - weights[item]] + profits[item]);
      }
    }
    return best.back();
  }

  std::vector<int> weights;
  std::vector<int> profits;
  int capacity = 0;
  static auto fields(auto& self) { return std::tie(self.weights, self.profits, self.capacity); }
};

inline Catalog test_catalog() {
  Catalog catalog;
  add_tree<Queens>(catalog);
  add_tree<RandomTree>(catalog);
  add_tree<Knapsack>(catalog);
  return catalog;
}

/// Keeps up to `width` of its searches running, and starts the next when one ends.
class ListPlan final : public Plan {
 public:
  explicit ListPlan(std::vector<SearchStart> starts, std::size_t width = 4)
      : starts_(std::move(starts)), width_(width) {}

  std::vector<SearchStart> begin() override {
    heard_.assign(starts_.size(), {});
    return next(width_);
  }
  std::vector<SearchStart> hear(const SearchState& finished) override {
    if (heard_.at(finished.tag)) throw std::logic_error("a search ended twice");
    heard_[finished.tag] = finished.findings;
    return next(1);
  }
  [[nodiscard]] Bytes save() const override { return encode(started_, heard_); }
  void restore(ByteView saved) override { Decoder{saved}(started_, heard_); }

  [[nodiscard]] Findings findings(std::size_t search) const { return heard_.at(search).value_or(Findings{}); }
  [[nodiscard]] Tally tally(std::size_t search = 0) const { return decode<Tally>(findings(search).result); }
  [[nodiscard]] int profit(std::size_t search = 0) const {
    return decode<Knapsack::Shared>(findings(search).shared).profit;
  }

 private:
  std::vector<SearchStart> next(std::size_t count) {
    std::vector<SearchStart> starts;
    for (; starts.size() < count && started_ < starts_.size(); ++started_) {
      starts.push_back(starts_[started_]);
      starts.back().tag = started_;
    }
    return starts;
  }

  std::vector<SearchStart> starts_;
  std::size_t width_;
  std::size_t started_ = 0;
  std::vector<std::optional<Findings>> heard_;
};

class MemorySink final : public SnapshotSink {
 public:
  struct Saved {
    Snapshot snapshot;
    std::vector<TaskChunk> chunks;

    [[nodiscard]] Checkpoint checkpoint() const {
      return {snapshot, [rest = chunks, next = std::size_t{0}]() mutable -> std::optional<TaskChunk> {
                if (next == rest.size()) return {};
                return rest[next++];
              }};
    }
  };

  void begin() override { chunks_.clear(); }
  void add(const TaskChunk& chunk) override { chunks_.push_back(chunk); }
  bool commit(const Snapshot& snapshot) override {
    if (failures_to_come > 0) {
      --failures_to_come;
      return false;
    }
    saved.push_back({snapshot, chunks_});
    return true;
  }

  std::vector<Saved> saved;
  int failures_to_come = 0;

 private:
  std::vector<TaskChunk> chunks_;
};

inline Lead lead_of(Plan& plan, SnapshotSink& sink, double checkpoint_every = infinity) {
  Lead lead;
  lead.plan = &plan;
  lead.sink = &sink;
  lead.checkpoint_every = checkpoint_every;
  return lead;
}

/// Searches of all three kinds and many sizes, with their answers.
struct Mixture {
  explicit Mixture(int count) {
    for (int at = 0; at < count; ++at) {
      const auto seed = static_cast<std::uint64_t>(at);
      if (at % 3 == 0) {
        const int size = 4 + at / 3 % 7;
        starts.push_back(start_tree(Queens{size}, {}));
        answers.push_back(queens_solutions.at(size));
      } else if (at % 3 == 1) {
        const RandomTree tree{seed, 1 + at % 40};
        starts.push_back(start_tree(tree, {}));
        answers.push_back(tree.walk_alone().checksum);
      } else {
        const Knapsack knapsack = Knapsack::drawn(seed, 8 + at % 11);
        starts.push_back(start_tree(knapsack, {}));
        answers.push_back(static_cast<std::uint64_t>(knapsack.optimum_by_table()));
      }
    }
  }

  [[nodiscard]] std::vector<std::uint64_t> answers_of(const ListPlan& plan) const {
    std::vector<std::uint64_t> found;
    found.reserve(starts.size());
    for (std::size_t at = 0; at < starts.size(); ++at) {
      found.push_back(at % 3 == 2 ? static_cast<std::uint64_t>(plan.profit(at))
                                  : (at % 3 == 0 ? plan.tally(at).count : plan.tally(at).checksum));
    }
    return found;
  }

  std::vector<SearchStart> starts;
  std::vector<std::uint64_t> answers;
};

}  // namespace coppice::test
