#include "engine/schedule/simulation.hpp"

#include <gtest/gtest.h>

#include "tests/engine/clusters.hpp"

namespace coppice::test {
namespace {

Ending ending_of(const Simulated& run) { return run.outcome ? run.outcome->ending : Ending::failure; }

TEST(Simulation, EveryClusterCountsQueensAndTheUnbalancedTree) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const RandomTree tree{seed, 100};
    ListPlan plan({start_tree(Queens{9}, {}), start_tree(tree, {})});
    MemorySink sink;
    const Simulated run = simulate(rough_cluster(random), test_catalog(), lead_of(plan, sink));
    ASSERT_EQ(ending_of(run), Ending::finished) << seed;
    EXPECT_EQ(plan.tally(0).count, queens_solutions[9]) << seed;
    EXPECT_EQ(plan.tally(1), tree.walk_alone()) << seed;
  }
}

TEST(Simulation, TheSameSeedGivesTheSameRun) {
  const auto run = [] {
    Random random(5);
    VirtualCluster cluster = rough_cluster(random);
    cluster.ranks = 12;
    ListPlan plan({start_tree(Knapsack::drawn(1, 20), {})});
    MemorySink sink;
    const Simulated simulated = simulate(cluster, test_catalog(), lead_of(plan, sink));
    return std::tuple(simulated.seconds, simulated.most_messages, plan.findings(0).nodes);
  };
  EXPECT_EQ(run(), run());
}

TEST(Simulation, EverySnapshotResumesToTheSameAnswersOnAnotherCluster) {
  const Mixture mixture(24);
  std::size_t snapshots = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    ListPlan plan(mixture.starts);
    MemorySink sink;
    VirtualCluster cluster = rough_cluster(random);
    cluster.seconds_per_node *= cluster.ranks;
    simulate(cluster, test_catalog(), lead_of(plan, sink, 0.15));
    ASSERT_EQ(mixture.answers_of(plan), mixture.answers) << seed;
    sink.saved.resize(std::min<std::size_t>(sink.saved.size(), 6));
    for (const MemorySink::Saved& saved : sink.saved) {
      ListPlan resumed(mixture.starts);
      MemorySink unused;
      Lead lead = lead_of(resumed, unused);
      lead.checkpoint = saved.checkpoint();
      simulate(rough_cluster(random), test_catalog(), std::move(lead));
      ASSERT_EQ(mixture.answers_of(resumed), mixture.answers) << seed;
      ++snapshots;
    }
  }
  EXPECT_GT(snapshots, 100);
}

TEST(Simulation, StopsAndKillsAtRandomMomentsLoseNoNodeAndRepeatNone) {
  const RandomTree tree{11, 200};
  const Tally whole = tree.walk_alone();
  int interruptions = 0;
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    Random random(seed);
    MemorySink sink;
    for (bool finished = false; !finished;) {
      ListPlan plan({start_tree(tree, {})});
      VirtualCluster cluster = rough_cluster(random);
      cluster.seconds_per_node *= cluster.ranks * cluster.settings.threads;
      Lead lead = lead_of(plan, sink, 0.002);
      (random.chance(0.5) ? lead.time_limit : cluster.kill_at) = 0.05 * random.unit();
      if (!sink.saved.empty()) lead.checkpoint = sink.saved.back().checkpoint();
      const Simulated run = simulate(cluster, test_catalog(), std::move(lead));
      finished = run.outcome && run.outcome->ending == Ending::finished;
      interruptions += finished ? 0 : 1;
      if (!finished) continue;
      ASSERT_EQ(plan.tally(), whole) << seed;
      ASSERT_EQ(run.outcome->snapshot.nodes, whole.count) << seed;
    }
  }
  EXPECT_GT(interruptions, 100);
}

TEST(Simulation, BoundsInProgressAndSnapshotsNeverPassTheOptimum) {
  int readings = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Knapsack knapsack = Knapsack::drawn(seed, 17);
    const int optimum = knapsack.optimum_by_table();
    const auto expect_valid = [&](const SearchState& search) {
      EXPECT_LE(std::min<double>(search.bound, -decode<Knapsack::Shared>(search.findings.shared).profit),
                -optimum)
          << seed;
      ++readings;
    };
    ListPlan plan({start_tree(knapsack, {})});
    MemorySink sink;
    Lead lead = lead_of(plan, sink, 0.01);
    lead.progress_every = 0.001;
    lead.on_progress = [&](const Progress& progress) {
      std::ranges::for_each(progress.searches, expect_valid);
    };
    simulate(rough_cluster(random), test_catalog(), std::move(lead));
    for (const MemorySink::Saved& saved : sink.saved)
      std::ranges::for_each(saved.snapshot.searches, expect_valid);
    EXPECT_EQ(plan.profit(), optimum) << seed;
  }
  EXPECT_GT(readings, 300);
}

TEST(Simulation, AFailedSaveIsTriedAgain) {
  for (const int failures : {2, 3}) {
    ListPlan plan({start_tree(Queens{20}, {})});
    MemorySink sink;
    sink.failures_to_come = failures;
    Lead lead = lead_of(plan, sink);
    lead.time_limit = 0.01;
    const Simulated run = simulate({}, test_catalog(), std::move(lead));
    EXPECT_EQ(run.outcome && run.outcome->saved, failures == 2);
    EXPECT_EQ(ending_of(run), Ending::time_limit);
  }
}

TEST(Simulation, TheNodeLimitCountsAllRanks) {
  ListPlan plan({start_tree(Queens{20}, {})});
  MemorySink sink;
  VirtualCluster cluster{
      .ranks = 20, .settings = {.node_limit = 500'000}, .seconds_per_node = 1e-4, .slice_nodes = 50};
  EXPECT_EQ(ending_of(simulate(cluster, test_catalog(), lead_of(plan, sink))), Ending::node_limit);
  EXPECT_NEAR(static_cast<double>(sink.saved.at(0).snapshot.nodes), 520'000, 20'000);
}

TEST(Simulation, ALargeCheckpointIsDealtOutInChunks) {
  const RandomTree tree{1, 1};
  SearchStart start = start_tree(tree, {});
  Tally whole;
  start.roots.clear();
  for (std::uint64_t label = ~0ULL; start.roots.size() < 200'000; label -= 2) {
    if (!tree.children({label}).empty()) continue;
    start.roots.emplace_back(encode(RandomTree::Node{label}), -infinity);
    whole.merge({1, label});
  }
  ListPlan plan({start});
  MemorySink sink;
  Lead first = lead_of(plan, sink);
  first.time_limit = 0;
  simulate({.ranks = 1, .settings = {}}, test_catalog(), std::move(first));
  ASSERT_GE(sink.saved.at(0).chunks.size(), 3);
  Lead second = lead_of(plan, sink);
  second.checkpoint = sink.saved[0].checkpoint();
  simulate({.ranks = 3, .settings = {}}, test_catalog(), std::move(second));
  EXPECT_EQ(plan.tally(), whole);
}

// Virtual time makes these figures exact, whatever else the machine does.
TEST(Simulation, HundredsOfRanksStayBusyAndNoneRelaysAllTheWork) {
  ListPlan plan({start_tree(Queens{13}, {})});
  MemorySink sink;
  const VirtualCluster cluster{.ranks = 256, .settings = {}, .seconds_per_node = 1e-4, .slice_nodes = 20};
  const Simulated run = simulate(cluster, test_catalog(), lead_of(plan, sink, 0.5));
  EXPECT_EQ(plan.tally().count, queens_solutions[13]);
  EXPECT_GT(run.efficiency, 0.85);
  EXPECT_LT(run.most_messages, 5000);
}

}  // namespace
}  // namespace coppice::test
