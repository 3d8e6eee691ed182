// The rank protocol over real MPI. One launch runs one test: rank 0 has the assertions, and the others work.

#include <gtest/gtest.h>

#include "engine/schedule/scheduler.hpp"
#include "engine/schedule/simulation.hpp"
#include "tests/engine/problems.hpp"

namespace coppice::test {
namespace {

Scheduler* scheduler = nullptr;

/// Takes snapshots as often as it may, and checks the answers of the run and of a few of those snapshots.
template <class Check>
void run_and_resume(const std::vector<SearchStart>& starts, const Check& check) {
  ListPlan plan(starts);
  MemorySink sink;
  Lead lead = lead_of(plan, sink, 0.002);
  lead.progress_every = 0.001;
  const Outcome outcome = scheduler->lead(std::move(lead));
  EXPECT_EQ(outcome.ending, Ending::finished);
  check(plan);
  EXPECT_GE(outcome.snapshot.worked.size(), 2);
  for (const std::vector<double>& rank : outcome.snapshot.worked) EXPECT_EQ(rank.size(), 2);
  ASSERT_FALSE(sink.saved.empty());
  for (const std::size_t at : {std::size_t{0}, sink.saved.size() / 2, sink.saved.size() - 1}) {
    ListPlan resumed(starts);
    MemorySink unused;
    Lead again = lead_of(resumed, unused);
    again.checkpoint = sink.saved[at].checkpoint();
    simulate({.ranks = 3, .settings = {}, .slice_nodes = 100'000}, test_catalog(), std::move(again));
    check(resumed);
  }
}

TEST(Mpi, QueensSurviveSnapshots) {
  run_and_resume({start_tree(Queens{14}, {})},
                 [](const ListPlan& plan) { EXPECT_EQ(plan.tally().count, queens_solutions[14]); });
}

TEST(Mpi, UnbalancedTreeIsCountedOnce) {
  const RandomTree tree{2, 40'000};
  const Tally whole = tree.walk_alone();
  run_and_resume({start_tree(tree, {})}, [&](const ListPlan& plan) { EXPECT_EQ(plan.tally(), whole); });
}

TEST(Mpi, ManySearchesShareThePool) {
  const Mixture mixture(900);
  run_and_resume(mixture.starts,
                 [&](const ListPlan& plan) { EXPECT_EQ(mixture.answers_of(plan), mixture.answers); });
}

}  // namespace
}  // namespace coppice::test

int main(int count, char** arguments) {
  testing::InitGoogleTest(&count, arguments);
  const std::unique_ptr<coppice::Cluster> cluster = coppice::Cluster::join();
  const coppice::Catalog catalog = coppice::test::test_catalog();
  coppice::Scheduler scheduler(*cluster, catalog, {.threads = 2});
  if (cluster->rank() != 0) {
    scheduler.follow();
    return cluster->leave(0);
  }
  coppice::test::scheduler = &scheduler;
  const int status = RUN_ALL_TESTS();
  coppice::test::scheduler = nullptr;
  return cluster->leave(status);
}
