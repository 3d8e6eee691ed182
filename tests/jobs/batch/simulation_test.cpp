// Batches on simulated clusters, under limits, stops, kills and faults. The answers must be those of the same
// jobs on their own, which the other tests hold against brute force.

#include <gmock/gmock.h>

#include "jobs/batch/batch.hpp"
#include "jobs/batch/ledger.hpp"
#include "jobs/reliability/backtrack.hpp"
#include "tests/effort.hpp"
#include "tests/jobs/simulated_job.hpp"

namespace coppice::test {
namespace {

using io::JobState;
using Values = std::map<std::string, std::string>;

std::string grid(int rows, int columns) {
  std::string text;
  const auto link = [&](int from, int to) { text += std::to_string(from) + " " + std::to_string(to) + "\n"; };
  for (int node = 0; node < rows * columns; ++node) {
    if (node % columns + 1 < columns) link(node, node + 1);
    if (node + columns < rows * columns) link(node, node + columns);
  }
  return text;
}

std::string knapsack(int items, Random& random) {
  std::string text = "Maximize\n";
  for (const char* end : {"\nSubject To\n", " <= 300\n", " <= 300\n", " <= 300\nBinaries\n"}) {
    for (int item = 0; item < items; ++item)
      text += " + " + std::to_string(random.between(10, 60)) + " x" + std::to_string(item);
    text += end;
  }
  for (int item = 0; item < items; ++item) text += " x" + std::to_string(item);
  return text + "\nEnd\n";
}

/// Keeps the last snapshot as a whole record, as a run file would.
class RecordSink final : public SnapshotSink {
 public:
  RecordSink(batch::Batch& batch, const io::BatchRecord& live, io::BatchRecord& saved, io::Spool& spool)
      : batch_(batch), live_(live), saved_(saved), spool_(spool) {}

  void begin() override { batch_.begin_snapshot(); }
  void add(const TaskChunk& chunk) override { batch_.add_to_snapshot(chunk, spool_.put(chunk.tasks)); }
  bool commit(const Snapshot& snapshot) override {
    const auto running = batch_.end_snapshot(snapshot);
    saved_ = live_;
    for (const auto& [place, job] : running) saved_.jobs[place] = job;
    return true;
  }

 private:
  batch::Batch& batch_;
  const io::BatchRecord& live_;
  io::BatchRecord& saved_;
  io::Spool& spool_;
};

class SimulatedBatch : public testing::Test {
 protected:
  void add(const std::string& kind, const std::string& text, const Values& options) {
    io::BatchJob& job = saved.jobs.emplace_back();
    job.order = {std::to_string(saved.jobs.size()), kind, "input", options, {}};
    job.files[""] = saved.files.size();
    saved.files.push_back({"input", spool.put({text.begin(), text.end()})});
  }

  void add_mixture(Random& random, int count) {
    for (int job = 0; job < count; ++job) {
      switch (random.below(6)) {
        case 0:
          add("reliability", grid(3, random.between(2, 5)), {{"p", "0.8"}, {"method", "backtrack"}});
          break;
        case 1:
          add("reliability", grid(random.between(3, 6), 6), {{"p", "0.7"}, {"importance", "true"}});
          break;
        case 2: add("reliability", grid(random.between(2, 7), 7), {{"p", "0.9"}}); break;
        case 3: add("sweep", knapsack(12, random), {{"rhs-scale", "0.2"}}); break;
        case 4: add("sensitivity", knapsack(10, random), {{"exact", "costs"}}); break;
        default: add("solve", knapsack(random.between(10, 22), random), {});
      }
    }
  }

  [[nodiscard]] io::Result alone(const io::BatchJob& job) const {
    const io::RunSubject subject = batch::subject_of(saved, job);
    return SimulatedJob{*find_job_kind(subject.job), subject.input, Options(subject.options)}.finish();
  }

  void expect_answer(const io::BatchJob& job) const {
    ASSERT_EQ(job.state, JobState::finished) << io::to_json(job.brief);
    const io::Result wanted = alone(job);
    const io::Result got = job.whole_result();
    for (const char* key : {"objective", "reliability"})
      EXPECT_EQ(number(got, key, 0), number(wanted, key, 0));
    if (const auto* table = wanted.find<io::Table>("importance")) {
      EXPECT_EQ(*got.find<io::Table>("importance"), *table);
    }
    if (const auto* steps = wanted.find<io::Table>("steps")) {
      EXPECT_EQ(got.find<io::Table>("steps")->columns.front(), steps->columns.front());
    }
  }

  /// One sitting, from `saved` and back into it.
  Simulated sit(const VirtualCluster& cluster, double time_limit = infinity,
                double checkpoint_every = infinity) {
    io::BatchRecord live = saved;
    const io::Warn note = [&](const std::string& message) { complaints.push_back(message); };
    batch::Batch batch(live, spool,
                       {cluster.ranks,
                        cluster.ranks * cluster.settings.threads,
                        memory,
                        note,
                        note,
                        {},
                        [] { return 0.0; },
                        cluster.settings.seed % 2 == 0 ? 0U : 100'000U});
    RecordSink sink(batch, live, saved, spool);
    Lead lead = lead_of(batch, sink, checkpoint_every);
    lead.roster = &batch;
    lead.time_limit = time_limit;
    lead.progress_every = 0.01;
    Simulated run = simulate(cluster, catalog, std::move(lead));
    if (run.outcome && run.outcome->ending == Ending::finished) saved = live;
    EXPECT_EQ(run.outcome.value_or(Outcome{}).cause, "");
    return run;
  }

  static VirtualCluster any_cluster(Random& random) {
    return {.ranks = random.between(1, random.chance(0.2) ? 20 : 4),
            .settings = {.threads = random.between(1, 3), .seed = random.bits()},
            .most_latency = random.chance(0.5) ? 1e-4 : 2e-3,
            .seconds_per_node = random.chance(0.5) ? 2e-5 : 3e-4,
            .slice_nodes = static_cast<std::uint64_t>(random.between(5, 100))};
  }

  [[nodiscard]] int count(JobState state) const {
    return static_cast<int>(std::ranges::count(saved.jobs, state, &io::BatchJob::state));
  }

  io::Spool spool{"unused"};
  io::BatchRecord saved;
  Catalog catalog = job_catalog();
  double memory = infinity;
  std::vector<std::string> complaints;
};

TEST_F(SimulatedBatch, AnswersSurviveLimitsStopsAndKills) {
  int limited = 0;
  int interrupted = 0;
  for (std::uint64_t seed = 0; seed < 25 * effort(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    saved = {};
    add_mixture(random, random.between(1, 14));
    for (int sitting = 1; count(JobState::finished) < count_of(saved.jobs); ++sitting) {
      ASSERT_LT(sitting, 40);
      for (io::BatchJob& job : saved.jobs) {
        std::erase_if(job.order.options, [](const auto& option) { return option.first.ends_with("-limit"); });
        if (random.chance(0.3))
          job.order.options["node-limit"] =
              std::to_string(job.nodes + static_cast<unsigned>(random.between(1, 200 * sitting)));
        if (random.chance(0.3))
          job.order.options["time-limit"] = std::to_string(job.seconds + 0.02 * random.unit());
      }
      VirtualCluster cluster = any_cluster(random);
      double time_limit = infinity;
      if (random.chance(0.6))
        (random.chance(0.5) ? time_limit : cluster.kill_at) = 0.03 * sitting * random.unit();
      const Simulated run = sit(cluster, time_limit, 0.01);
      interrupted += run.outcome.value_or(Outcome{Ending::signal, {}, {}}).ending != Ending::finished ? 1 : 0;
      limited += count(JobState::limited);
      ASSERT_THAT(complaints, testing::IsEmpty());
    }
    for (const io::BatchJob& job : saved.jobs) expect_answer(job);
  }
  EXPECT_GT(limited, 30);
  EXPECT_GT(interrupted, 20);
}

TEST_F(SimulatedBatch, NoNodeIsLostOrRepeatedWhenALimitIsRaised) {
  add("reliability", grid(4, 4), {{"p", "0.8"}, {"method", "backtrack"}});
  const auto nodes = static_cast<std::uint64_t>(number(alone(saved.jobs[0]), "nodes"));
  Random random(1);
  for (std::uint64_t limit = nodes / 7; saved.jobs[0].state != JobState::finished; limit += nodes / 7) {
    saved.jobs[0].order.options["node-limit"] = std::to_string(limit);
    sit(any_cluster(random));
    EXPECT_GE(saved.jobs[0].nodes, std::min(limit, nodes));
  }
  EXPECT_EQ(saved.jobs[0].nodes, nodes);
  expect_answer(saved.jobs[0]);
}

TEST_F(SimulatedBatch, AJobIsChargedOnlyWhileItHasAWorker) {
  for (int job = 0; job < 24; ++job)
    add("reliability", grid(6, 6), {{"p", "0.8"}, {"method", "backtrack"}, {"time-limit", "1"}});
  const Simulated run =
      sit({.ranks = 4, .settings = {.threads = 2}, .seconds_per_node = 2e-4, .slice_nodes = 20});
  EXPECT_EQ(count(JobState::limited), 24);
  for (const io::BatchJob& job : saved.jobs)
    EXPECT_THAT(job.seconds, testing::AllOf(testing::Ge(1), testing::Lt(1.1)));
  EXPECT_LT(run.seconds, 4.2);  // three rounds of eight, and the spreading of the last
  EXPECT_GT(run.efficiency, 0.9);
}

TEST_F(SimulatedBatch, SmallJobsSpreadOverTheRanksAndTheLastGetsAll) {
  for (int job = 0; job < 60; ++job) add("reliability", grid(6, 6), {{"p", "0.9"}});
  add("reliability", grid(4, 5), {{"p", "0.8"}, {"method", "backtrack"}});
  const Simulated run = sit({.ranks = 6, .settings = {}, .seconds_per_node = 1e-4, .slice_nodes = 50});
  EXPECT_EQ(count(JobState::finished), 61);
  EXPECT_GT(run.efficiency, 0.85);
}

TEST_F(SimulatedBatch, AHardJobDoesNotKeepAnEasyOneWaiting) {
  add("reliability", grid(6, 6), {{"p", "0.8"}, {"method", "backtrack"}});
  add("reliability", grid(5, 5), {{"p", "0.9"}});
  sit({.ranks = 2, .settings = {}, .seconds_per_node = 1e-4, .slice_nodes = 50}, 3);
  EXPECT_EQ(saved.jobs[0].state, JobState::open);
  expect_answer(saved.jobs[1]);
}

TEST_F(SimulatedBatch, AJobThatIsShortOfMemoryRunsAgainAlone) {
  memory = 60e6;
  for (int job = 0; job < 4; ++job) add("reliability", grid(9, 9), {{"p", "0.6"}, {"method", "frontier"}});
  saved.jobs[3].order.options["memory-limit"] = "2e6";
  const VirtualCluster cluster{.ranks = 2, .settings = {.threads = 2}};
  sit(cluster);
  EXPECT_EQ(count(JobState::finished), 3);
  EXPECT_EQ(saved.jobs[3].state, JobState::limited);
  saved.jobs[3].order.options["memory-limit"] = "60e6";
  memory = 1e6;
  sit(cluster);
  EXPECT_EQ(saved.jobs[3].state, JobState::open);  // no change of its own limit would help now
  memory = 60e6;
  sit(cluster);
  for (const io::BatchJob& job : saved.jobs)
    EXPECT_NEAR(number(job.brief, "reliability"), number(alone(job), "reliability"), 1e-15);
}

/// Stands in for backtracking, and fails on whichever rank it runs.
struct Faulty {
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;
  using Node = reliability::Backtrack::Node;
  using Result = reliability::Backtrack::Result;
  using Shared = reliability::Backtrack::Shared;
  struct Worker {
    explicit Worker(const Faulty& /*problem*/) {}
    static void explore(const Node& /*node*/, TreeContext<Faulty>& /*context*/) {
      throw std::runtime_error("a bug");
    }
  };
};

TEST_F(SimulatedBatch, AFaultStopsOneJobAndLosesNothing) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Random random(seed);
    saved = {};
    add("solve", "Minimize\n x +\n", {});
    add("reliability", grid(4, 4), {{"p", "0.8"}, {"method", "backtrack"}});
    add_mixture(random, 8);
    catalog.add(reliability::Backtrack::kind,
                [](ByteView) { return std::make_shared<TreeSearch<Faulty>>(std::make_shared<Faulty>()); });
    sit(any_cluster(random));
    EXPECT_EQ(saved.jobs[0].state, JobState::refused);
    EXPECT_THAT(complaints, testing::Contains("job '2': a bug"));
    EXPECT_EQ(count(JobState::failed) + count(JobState::finished), 9);
    catalog = job_catalog();
    sit(any_cluster(random));
    for (const io::BatchJob& job : std::span(saved.jobs).subspan(1)) expect_answer(job);
  }
}

}  // namespace
}  // namespace coppice::test
