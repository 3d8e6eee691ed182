#include "engine/search/turns.hpp"

#include <gtest/gtest.h>

#include <set>

#include "engine/schedule/scheduler.hpp"
#include "tests/effort.hpp"
#include "tests/engine/clusters.hpp"

namespace coppice::test {
namespace {

/// The node count of the knapsack shows any change in when an incumbent arrives.
struct Trio {
  explicit Trio(std::uint64_t seed) : knapsack(Knapsack::drawn(seed, 21)), tree{seed, 150} {
    for (SearchStart& start : starts) start = turns::start_in_turns(std::move(start));
  }

  [[nodiscard]] Bytes outcome_of(const ListPlan& plan) const {
    EXPECT_EQ(plan.profit(0), knapsack.optimum_by_table());
    EXPECT_EQ(plan.tally(1), tree.walk_alone());
    EXPECT_EQ(plan.tally(2).count, queens_solutions[9]);
    return encode(plan.findings(0), plan.findings(1), plan.findings(2));
  }

  [[nodiscard]] Bytes simulated(const VirtualCluster& cluster) const {
    ListPlan plan(starts);
    MemorySink sink;
    simulate(cluster, test_catalog(), lead_of(plan, sink));
    return outcome_of(plan);
  }

  Knapsack knapsack;
  RandomTree tree;
  std::vector<SearchStart> starts{start_tree(knapsack, {}), start_tree(tree, {}), start_tree(Queens{9}, {})};
};

const VirtualCluster alone{.ranks = 1, .settings = {}};

TEST(Turns, WithoutThemTheNodesDependOnTheCluster) {
  std::set<std::uint64_t> counts;
  for (Random random(1); counts.size() < 2 && random.below(20) > 0;) {
    ListPlan plan({start_tree(Trio(0).knapsack, {})});
    MemorySink sink;
    simulate(rough_cluster(random), test_catalog(), lead_of(plan, sink));
    counts.insert(plan.findings(0).nodes);
  }
  EXPECT_EQ(counts.size(), 2);
}

TEST(Turns, EveryClusterFindsTheSame) {
  for (std::uint64_t seed = 0; seed < 6 * effort(); ++seed) {
    const Trio trio(seed);
    const Bytes expected = trio.simulated(alone);
    Random random(seed);
    for (int cluster = 0; cluster < 4; ++cluster)
      ASSERT_EQ(trio.simulated(rough_cluster(random)), expected) << seed;
  }
}

TEST(Turns, StopsAndKillsChangeNothingAndBoundsStayValid) {
  int interruptions = 0;
  for (std::uint64_t seed = 0; seed < 6 * effort(); ++seed) {
    const Trio trio(seed);
    const auto expect_valid = [&](const SearchState& search) {
      if (search.tag != 0) return;
      const int profit = decode<Knapsack::Shared>(search.findings.shared).profit;
      EXPECT_LE(std::min<double>(search.bound, -profit), -trio.knapsack.optimum_by_table()) << seed;
    };
    Random random(seed);
    MemorySink sink;
    for (bool finished = false; !finished; ++interruptions) {
      ListPlan plan(trio.starts);
      VirtualCluster cluster = rough_cluster(random);
      Lead lead = lead_of(plan, sink, 0.002);
      (random.chance(0.5) ? lead.time_limit : cluster.kill_at) = 0.3 * random.unit();
      lead.progress_every = 0.01;
      lead.on_progress = [&](const Progress& progress) {
        std::ranges::for_each(progress.searches, expect_valid);
      };
      if (!sink.saved.empty()) {
        std::ranges::for_each(sink.saved.back().snapshot.searches, expect_valid);
        lead.checkpoint = sink.saved.back().checkpoint();
      }
      const Simulated run = simulate(cluster, test_catalog(), std::move(lead));
      finished = run.outcome && run.outcome->ending == Ending::finished;
      if (!finished) continue;
      ASSERT_EQ(trio.outcome_of(plan), trio.simulated(alone)) << seed;
    }
  }
  EXPECT_GT(interruptions, 30);
}

TEST(Scheduler, TurnsThatAreCutShortArePlayedAgain) {
  const Trio trio(3);
  const Catalog catalog = test_catalog();
  MemorySink sink;
  for (int sitting = 0;; ++sitting) {
    ListPlan plan(trio.starts);
    Lead lead = lead_of(plan, sink, 0);
    if (!sink.saved.empty()) lead.checkpoint = sink.saved.back().checkpoint();
    const std::unique_ptr<Cluster> cluster = Cluster::alone();
    const RankSettings settings{.threads = 1 + sitting % 4, .node_limit = 3000};
    if (Scheduler(*cluster, catalog, settings).lead(std::move(lead)).ending != Ending::finished) continue;
    EXPECT_GT(sitting, 3);
    EXPECT_EQ(trio.outcome_of(plan), trio.simulated(alone));
    break;
  }
}

}  // namespace
}  // namespace coppice::test
