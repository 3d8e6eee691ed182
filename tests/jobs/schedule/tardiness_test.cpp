#include "jobs/schedule/tardiness/decomposition.hpp"
#include "jobs/schedule/tardiness/opening.hpp"
#include "jobs/schedule/tardiness/sequencing.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::test {
namespace {

using schedule::JobList;
using schedule::Machine;
using testing::HasSubstr;

constexpr auto kind = "schedule tardiness";

std::string text_of(const JobList& jobs) {
  std::string text = "time,due,weight\n";
  for (std::size_t job = 0; job < jobs.times.size(); ++job) {
    for (const double value : {jobs.times[job], jobs.dues[job], jobs.weights[job]})
      text.append(io::format_number(value)).append(",");
    text.back() = '\n';
  }
  return text;
}

/// Dynamic programming over the sets of jobs that come first.
double least_tardiness(const JobList& jobs) {
  std::vector<double> least(std::size_t{1} << jobs.times.size(), infinity);
  least[0] = 0;
  for (std::size_t set = 1; set < least.size(); ++set) {
    double end = 0;
    for (std::size_t job = 0; job < jobs.times.size(); ++job)
      end += ((set >> job) & 1) != 0 ? jobs.times[job] : 0;
    for (std::size_t job = 0; job < jobs.times.size(); ++job) {
      if (((set >> job) & 1) != 0)
        least[set] = std::min(
            least[set], least[set ^ (1U << job)] + jobs.weights[job] * std::max(end - jobs.dues[job], 0.0));
    }
  }
  return least.back();
}

enum class Weights : std::uint8_t { equal, agreeable, any };

/// Short times give ties, and very long ones make the timeline round.
JobList random_jobs(Random& random, int count, Weights weights, int longest) {
  JobList jobs;
  int total = 0;
  for (int job = 0; job < count; ++job) {
    const int time = random.chance(0.2) ? random.below(4) : random.between(1, longest);
    total += time;
    jobs.times.push_back(time);
    const int agreeable =
        2 * (longest - time) / (1 + longest / 8) * 2 + (longest <= 4 ? random.below(2) : 0) + 8;
    jobs.weights.push_back(
        weights == Weights::equal ? 1 : (weights == Weights::any ? random.below(6) : std::max(agreeable, 1)));
  }
  const double middle = 0.1 + 0.7 * random.unit();
  const double range = random.unit();
  for (int job = 0; job < count; ++job)
    jobs.dues.push_back(std::round(total * (middle + range * (random.unit() - 0.5))));
  return jobs;
}

TEST(Tardiness, TheDecompositionAloneAgreesWithDynamicProgramming) {
  for (std::uint64_t seed = 0; seed < 3000 * effort(); ++seed) {
    Random random(seed);
    const JobList jobs =
        random_jobs(random, random.between(2, 11), seed % 3 == 0 ? Weights::agreeable : Weights::equal,
                    std::array{3, 4, 10, 100}[random.below(4)]);
    const Machine machine = schedule::Reduction(jobs, "").machine();
    ASSERT_TRUE(machine.has_agreeable_weights()) << text_of(jobs);
    ASSERT_EQ(best_alone(start_tree(schedule::Decomposition{machine}, {})).cost, least_tardiness(jobs))
        << text_of(jobs);
  }
}

/// The timeline is pruned for a cutoff just over the optimum, which the search must then find by itself.
TEST(Tardiness, TheLagrangianSearchAloneAgreesWithDynamicProgramming) {
  for (std::uint64_t seed = 0; seed < 1500 * effort(); ++seed) {
    Random random(seed);
    const JobList jobs = random_jobs(random, random.between(2, 11), Weights::any,
                                     std::array{3, 10, 30, 1'000'000}[random.below(4)]);
    const Machine machine = schedule::Reduction(jobs, "").machine();
    if (machine.jobs.empty()) continue;
    const double least = least_tardiness(jobs);
    schedule::Timeline timeline(machine);
    std::vector<double> prices(machine.size());
    for (int round = 0; round < 3; ++round) {
      for (int job = 0; job < machine.size(); ++job)
        prices[job] = timeline.has_job(job) ? random.unit() * least / 4 : 0;
      if (round == 1 && random.chance(0.7)) timeline.add_arcs();
      ASSERT_LE(timeline.find_path(prices), least + 1e-6) << text_of(jobs);
      timeline.prune(prices, least + 0.5);
    }
    timeline.find_path(prices);
    ASSERT_EQ(best_alone(start_tree(schedule::Sequencing{machine, timeline.heads(prices)}, {}),
                         random.between(1, 3))
                  .cost,
              least)
        << text_of(jobs);
  }
}

TEST(Tardiness, TheJobAgreesWithDynamicProgramming) {
  for (std::uint64_t seed = 0; seed < 300 * effort(); ++seed) {
    Random random(seed);
    JobList jobs = random_jobs(random, random.between(1, 13), static_cast<Weights>(seed % 3),
                               random.chance(0.1) ? 100'000 : 20);
    for (std::vector<double>* values : {&jobs.times, &jobs.dues, &jobs.weights}) {
      if (random.chance(0.3))
        std::ranges::transform(*values, values->begin(), [](double value) { return value / 10; });
    }
    const double least = least_tardiness(jobs);
    EXPECT_COST(optimum_of(kind, text_of(jobs), {}, random.between(1, 3)), least) << text_of(jobs);
  }
}

TEST(Tardiness, BothMethodsAgreeOnLongerListsAndGoOnAfterAStop) {
  int stops = 0;
  for (std::uint64_t seed = 0; seed < 20 * effort(); ++seed) {
    Random random(seed);
    const std::string text =
        text_of(random_jobs(random, 45, seed % 2 == 0 ? Weights::equal : Weights::agreeable, 50));
    const double least = optimum_of(kind, text, {{"method", "lagrangian"}});
    EXPECT_EQ(optimum_of(kind, text, {}, 3), least) << text;
    stops += stops_on_the_way(job_of(kind, text), least, 5);
  }
  EXPECT_GT(stops, 10);
}

TEST(Tardiness, TheDecompositionRepeatsLittleAfterAStop) {
  Random random(1);
  JobList jobs;
  for (int job = 0; job < 150; ++job) {
    jobs.times.push_back(random.between(1, 100));
    jobs.dues.push_back(random.between(2250, 3750));
    jobs.weights.push_back(1);
  }
  const SimulatedJob job = job_of(kind, text_of(jobs));
  const double nodes = number(job.finish(), "nodes");
  const VirtualCluster cluster{
      .ranks = 1, .settings = {.threads = 1, .node_limit = static_cast<std::uint64_t>(nodes / 10)}};
  MemorySink sink;
  int sittings = 1;
  while (job.sit(cluster, sink).status() == "stopped") ++sittings;
  EXPECT_THAT(sittings, testing::AllOf(testing::Ge(9), testing::Le(11)));
}

TEST(Tardiness, LawlersExamplesHold) {
  const std::string example = "8\n121 260\n79 266\n147 269\n83 336\n130 337\n102 400\n96 683\n88 719\n";
  for (const char* method : {"decomposition", "lagrangian"}) {
    const io::Result result = job_of(kind, example, {{"method", method}}).finish();
    EXPECT_EQ(number(result, "objective"), 755);
    EXPECT_THAT(listed(result, "order"), testing::AnyOf(std::vector<double>{1, 2, 4, 6, 5, 7, 8, 3},
                                                        std::vector<double>{2, 1, 4, 6, 5, 7, 8, 3}));
  }
  // The printed Theorem 6 gives 0, the wrong tie rule 5, and the recursion on weights that are not
  // agreeable 11.
  EXPECT_EQ(optimum_of(kind, "2\n1 1\n2 0\n"), 3);
  EXPECT_EQ(optimum_of(kind, "2\n1 0 2\n1 1 3\n"), 4);
  EXPECT_EQ(optimum_of(kind, "2\n1 0 1\n2 1 5\n"), 8);
  EXPECT_THAT(refusal_of(kind, "2\n1 0 1\n2 1 5\n", {{"method", "decomposition"}}),
              HasSubstr("needs agreeable weights"));
}

TEST(TardinessReader, EveryFormatGivesTheSameAnswer) {
  for (const char* text : {"2\n4 3 2\n2 1 1\n", "job,time,due,weights\na,4,3,2\nb,2,1,\n",
                           "Week 3\nWeight;Due date (h);Processing time (h);Note\n2;3;4,0;x\n1;1;2;\n"})
    EXPECT_EQ(optimum_of(kind, text), 7) << text;
  EXPECT_EQ(optimum_of(kind, "1 1 1 1 9 9\n4 2\n2 1 3 1\n", {{"jobs", "2"}, {"problem", "2"}}), 7);
}

TEST(TardinessReader, BadInputIsRefusedWithItsLine) {
  for (const auto& [text, message] : Settings{
           {"job,length\na,1\n", "line 1: this is neither a table"},
           {"1 1 1 1 9 9\n", "give --jobs"},
           {"3\n1 2\n3 4\n", "line 3: the file ends"},
           {"2\n1 2\n3 4 5\n", "line 3: each job has a line"},
           {"time,due\n-1,3\n", "line 2: a processing time or a weight cannot be negative"},
           {"time,due,release\n1,3,0\n1,3,2\n", "line 3: this job has a release date"},
           {"time,due\n0.33333333333,1\n", "up to six decimals"},
           {"time,due,weight\n1e12,1,1e9\n", "more than 15 digits"},
       }) {
    EXPECT_THAT(refusal_of(kind, text), HasSubstr(message));
  }
  EXPECT_THAT(refusal_of(kind, "1 1 1 1 9 9\n", {{"jobs", "2"}, {"problem", "2"}}),
              HasSubstr("there is no --problem 2"));
}

TEST(Tardiness, TheCheckerRefusesWrongAnswers) {
  const SimulatedJob job = job_of(kind, "2\n4 3 2\n2 1 1\n");
  io::Result result = job.finish();
  const auto fault = [&](const io::Result& changed) { return job.load()->fault_in(changed).value_or(""); };
  EXPECT_THAT(fault(with_cell(result, "order", "job", 0, listed(result, "order")[1])),
              HasSubstr("each job once"));
  EXPECT_THAT(fault(with_cell(result, "schedule", "end", 0, 3.0)), HasSubstr("the end of"));
  result.set("objective", 6.0);
  EXPECT_THAT(fault(result), HasSubstr("costs 7, not 6"));
}

}  // namespace
}  // namespace coppice::test
