#include "engine/schedule/scheduler.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <numeric>

#include "engine/schedule/host.hpp"
#include "tests/engine/problems.hpp"

namespace coppice::test {
namespace {

Outcome run(Lead lead, RankSettings settings, const Catalog& catalog = test_catalog()) {
  const std::unique_ptr<Cluster> cluster = Cluster::join();
  return Scheduler(*cluster, catalog, settings).lead(std::move(lead));
}

class Threads : public testing::TestWithParam<int> {
 protected:
  RankSettings settings{.threads = GetParam()};
  MemorySink sink;
};
INSTANTIATE_TEST_SUITE_P(Scheduler, Threads, testing::Values(1, 2, 7), testing::PrintToStringParamName());

TEST_P(Threads, CountQueens) {
  ListPlan plan({start_tree(Queens{12}, {})});
  const Outcome outcome = run(lead_of(plan, sink), settings);
  EXPECT_EQ(outcome.ending, Ending::finished);
  EXPECT_EQ(plan.tally().count, queens_solutions[12]);
  EXPECT_EQ(outcome.snapshot.nodes, 856'189);  // Knuth's count of the nodes of this tree
  EXPECT_TRUE(sink.saved.empty());
}

TEST_P(Threads, VisitEachNodeOfAnUnbalancedTreeOnce) {
  const RandomTree tree{7, 1000};
  ListPlan plan({start_tree(tree, {})});
  run(lead_of(plan, sink, 0), settings);
  EXPECT_EQ(plan.tally(), tree.walk_alone());
}

TEST_P(Threads, ShareOnePoolAmongManySearches) {
  const Mixture mixture(150);
  ListPlan plan(mixture.starts, 20);
  run(lead_of(plan, sink, 0), settings);
  EXPECT_EQ(mixture.answers_of(plan), mixture.answers);
}

TEST_P(Threads, StopAtTheNodeLimitAndGoOnWithoutRepeatingANode) {
  const RandomTree tree{3, 300};
  const Tally whole = tree.walk_alone();
  settings.node_limit = whole.count / 10;
  for (int sittings = 1;; ++sittings) {
    ListPlan plan({start_tree(tree, {})});
    Lead lead = lead_of(plan, sink);
    if (!sink.saved.empty()) lead.checkpoint = sink.saved.back().checkpoint();
    const Outcome outcome = run(std::move(lead), settings);
    if (outcome.ending == Ending::finished) {
      EXPECT_EQ(plan.tally(), whole);
      EXPECT_EQ(outcome.snapshot.nodes, whole.count);
      EXPECT_GT(sittings, 4);
      return;
    }
    ASSERT_EQ(outcome.ending, Ending::node_limit);
    ASSERT_TRUE(outcome.saved);
    ASSERT_TRUE(GetParam() > 1 ||
                outcome.snapshot.nodes == static_cast<std::uint64_t>(sittings) * settings.node_limit);
  }
}

TEST_P(Threads, StopAndSaveAtTheTimeLimit) {
  ListPlan plan({start_tree(Queens{25}, {})});
  Lead lead = lead_of(plan, sink);
  lead.time_limit = program_seconds() + 0.05;
  const Outcome outcome = run(std::move(lead), settings);
  EXPECT_EQ(outcome.ending, Ending::time_limit);
  ASSERT_EQ(sink.saved.size(), 1);
  EXPECT_GT(outcome.snapshot.searches.at(0).open, 0);
}

TEST(Scheduler, StopsAndSavesOverTheMemoryLimit) {
  ListPlan plan({start_tree(Queens{25}, {})});
  MemorySink sink;
  const Outcome outcome = run(lead_of(plan, sink), {.memory_limit = 1});
  EXPECT_EQ(outcome.ending, Ending::memory_limit);
  EXPECT_TRUE(outcome.saved);
}

/// Counts down a chain of tasks. Each sums a loop in parallel, and one of them throws if it is armed.
struct Chain {
  static constexpr auto kind = "chain";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;
  static inline std::atomic<bool> armed = false;
  using Node = int;
  using Result = Tally;
  using Shared = Nothing;
  struct Worker {
    explicit Worker(const Chain& /*chain*/) {}
    static void explore(int left, TreeContext<Chain>& context) {
      std::vector<std::uint64_t> parts(100);
      context.parallel_for(count_of(parts), [&](int at) { parts[at] += static_cast<std::uint64_t>(at); });
      context.result().merge({1, std::accumulate(parts.begin(), parts.end(), std::uint64_t{0})});
      if (left > 1) context.keep(left - 1);
      if (left == 5 && armed.exchange(false)) throw std::runtime_error("a bad task");
    }
  };
  static auto fields(auto& /*self*/) { return std::tie(); }
};

TEST_P(Threads, SaveTheRunWhenAWorkerThrowsAndCountNothingOfThatTask) {
  Catalog catalog;
  add_tree<Chain>(catalog);
  ListPlan plan({start_tree(Chain{}, 10)});
  Chain::armed = true;
  const Outcome outcome = run(lead_of(plan, sink), settings, catalog);
  EXPECT_EQ(outcome.ending, Ending::failure);
  EXPECT_EQ(outcome.cause, "a bad task");
  Lead lead = lead_of(plan, sink);
  lead.checkpoint = sink.saved.at(0).checkpoint();
  EXPECT_EQ(run(std::move(lead), settings, catalog).ending, Ending::finished);
  EXPECT_EQ(plan.tally(), (Tally{10, 49'500}));
}

}  // namespace
}  // namespace coppice::test
