// Runs the real scheduler on thousands of simulated ranks: scale [RANKS...]. The figures are exact, whatever
// else the machine does.

#include <fmt/core.h>

#include <cmath>
#include <cstdio>
#include <string>

#include "engine/schedule/simulation.hpp"
#include "tests/engine/problems.hpp"

namespace coppice::test {
namespace {

constexpr double seconds_per_rank = 60;
constexpr double seconds_per_node = 0.01;
constexpr double checkpoint_every = 20;

struct Part {
  std::uint64_t label = 1;
  double value = 0;
  int depth = 0;

  static auto fields(auto& self) { return std::tie(self.label, self.value, self.depth); }
};

/// A node's value is the size of its subtree. Half of all splits give one side over 94% of it.
struct Lopsided {
  static constexpr auto kind = "lopsided";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;
  using Node = Part;
  using Result = Nothing;
  using Shared = Nothing;
  using Worker = StackWorker<Lopsided>;

  static void expand(const Node& node, std::vector<Node>& stack, auto& /*context*/) {
    Random random(node.label);
    const double few = std::floor(node.value * std::pow(random.unit(), 4));
    const double first = random.chance(0.5) ? few : node.value - 1 - few;
    for (const double size : {first, node.value - 1 - first}) {
      if (size > 0) stack.push_back({random.bits(), size, 0});
    }
  }
  static auto fields(auto& /*self*/) { return std::tie(); }
};

/// Karp and Pearl's model of branch and bound: each branch adds a random cost, and a solution lies at a fixed
/// depth. A worker dives to the cheaper side, and leaves the other to the queue.
struct RandomCosts {
  static constexpr auto kind = "random costs";
  static constexpr Order order = Order::best_first;
  static constexpr std::uint64_t grain = 1;
  using Node = Part;
  using Result = Nothing;
  struct Shared {
    double cost = infinity;

    Gain merge(const Shared& other) {
      return std::exchange(cost, std::min(cost, other.cost)) > other.cost ? Gain::major : Gain::none;
    }
    static auto fields(auto& self) { return std::tie(self.cost); }
  };

  /// The cheaper one last.
  static std::array<Node, 2> children(const Node& node) {
    Random random(node.label);
    std::array<Node, 2> both{};
    for (Node& child : both) child = {random.bits(), node.value + random.unit(), node.depth + 1};
    if (both[0].value < both[1].value) std::swap(both[0], both[1]);
    return both;
  }

  struct Worker {
    explicit Worker(const RandomCosts& searched) : problem(searched) {}

    void explore(const Node& node, TreeContext<RandomCosts>& context) const {
      context.count_nodes();
      if (node.depth == problem.depth) return context.share({node.value});
      const auto [dear, cheap] = children(node);
      context.hand_over(dear, dear.value);
      context.keep(cheap, cheap.value);
    }

    const RandomCosts& problem;
  };

  /// The optimum, if it is under `cutoff`, and the nodes under that which any search must explore.
  [[nodiscard]] std::pair<double, double> walk(double cutoff) const {
    double nodes = 0;
    for (std::vector<Node> stack(1); !stack.empty();) {
      const Node node = stack.back();
      stack.pop_back();
      if (node.value >= cutoff) continue;
      ++nodes;
      if (node.depth == depth) cutoff = node.value;
      for (const Node& child : children(node)) stack.push_back(child);
    }
    return {cutoff, nodes};
  }

  [[nodiscard]] static double cutoff(const Shared& shared) { return shared.cost; }

  int depth = 0;
  static auto fields(auto& self) { return std::tie(self.depth); }
};

class CountingSink final : public SnapshotSink {
 public:
  void begin() override {}
  void add(const TaskChunk& /*chunk*/) override {}
  bool commit(const Snapshot& /*snapshot*/) override { return ++count > 0; }

  int count = 0;
};

/// The cluster is like one with InfiniBand, whose busy ranks look for messages as seldom as ours do.
Findings measure(const char* title, int ranks, SearchStart start, double needed_nodes) {
  const VirtualCluster cluster{.ranks = ranks,
                               .settings = {},
                               .least_latency = 5e-6,
                               .most_latency = 200e-6,
                               .bytes_per_second = 1e9,
                               .seconds_per_message = 5e-6,
                               .busy_nap = 0.002,
                               .seconds_per_node = seconds_per_node,
                               .slice_nodes = 1};
  Catalog catalog;
  add_tree<Lopsided>(catalog);
  add_tree<RandomCosts>(catalog);
  ListPlan plan({std::move(start)});
  CountingSink sink;
  const Simulated run = simulate(cluster, catalog, lead_of(plan, sink, checkpoint_every));
  fmt::print(
      "{}, {} simulated ranks: {:.1f} s, efficiency {:.1f}%, busy {:.1f}%; the busiest rank gets {:.0f} "
      "messages a "
      "second; {} snapshots pause stealing for at most {:.0f} ms\n",
      title, ranks, run.seconds, 100 * needed_nodes * seconds_per_node / (run.seconds * ranks),
      100 * run.efficiency, static_cast<double>(run.most_messages) / run.seconds, sink.count,
      1000 * run.longest_freeze);
  std::fflush(stdout);
  return plan.findings(0);
}

/// False if an answer is wrong.
bool measure_both(int ranks) {
  const double wanted = ranks * seconds_per_rank / seconds_per_node;
  const Findings counted = measure("enumeration", ranks, start_tree(Lopsided{}, {1, wanted, 0}), wanted);
  RandomCosts problem;
  double optimum = 0;
  double needed = 0;
  while (needed < 0.85 * wanted) {
    ++problem.depth;
    optimum = problem.walk(optimum + 1).first;
    needed = problem.walk(optimum).second;
  }
  const Findings best = measure("branch and bound", ranks, start_tree(problem, {}), needed);
  return static_cast<double>(counted.nodes) == wanted &&
         decode<RandomCosts::Shared>(best.shared).cost == optimum;
}

}  // namespace
}  // namespace coppice::test

int main(int count, char** arguments) {
  std::vector<std::string> sizes(arguments + 1, arguments + count);
  if (sizes.empty()) sizes = {"64", "1024", "4096"};
  return std::ranges::all_of(
             sizes, [](const std::string& ranks) { return coppice::test::measure_both(std::stoi(ranks)); })
             ? 0
             : 1;
}
