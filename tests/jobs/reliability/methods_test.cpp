#include <gmock/gmock.h>

#include <numeric>

#include "jobs/reliability/frontier/elimination.hpp"
#include "jobs/reliability/frontier/sweep.hpp"
#include "jobs/reliability/reduce.hpp"
#include "tests/jobs/reliability/networks.hpp"

namespace coppice::test {
namespace {

using namespace reliability;

const std::string bridge = "1 2\n1 3\n2 3\n2 4\n3 4\n";
const std::vector<Settings> exact_methods{
    {},
    {{"method", "backtrack"}},
    {{"method", "frontier"}, {"no-reduce", "true"}},
    {{"method", "backtrack"}, {"no-reduce", "true"}},
    {{"method", "backtrack"}, {"no-reduce", "true"}, {"cut-rule", "minimum"}}};

TEST(Reliability, EveryExactMethodAgreesWithEnumeration) {
  for (std::uint64_t seed = 0; seed < 1200; ++seed) {
    const SmallNetwork network(seed, seed % 2 == 0);
    const double wanted = network.reliability();
    for (const Settings& method : exact_methods) {
      const Settings settings = with(network.settings, method);
      const io::Result result = reliability_of(network.csv(), settings).finish(seed % 5 == 0 ? 3 : 1);
      ASSERT_EQ(result.status(), "exact") << network.csv() << testing::PrintToString(settings);
      ASSERT_NEAR(number(result, "reliability"), wanted, 1e-13)
          << network.csv() << testing::PrintToString(settings);
      ASSERT_NEAR(number(result, "unreliability"), 1 - wanted, 1e-13);
    }
  }
}

TEST(Reliability, HasTheKnownUnreliabilitiesOfSmallGraphs) {
  const Settings pair{{"terminal", "1\n4"}};
  const Settings operative{{"measure", "operative"}};
  const Settings rare{{"p", "0.98"}, {"node-p", "0.999"}};
  const Settings even{{"p", "0.5"}, {"node-p", "0.5"}};
  const Settings links{{"p", "0.98"}};
  for (const auto& [text, settings, wanted] : std::vector<std::tuple<std::string, Settings, double>>{
           {bridge, with(links, pair), 8.152064e-4},
           {bridge, links, 8.305728e-4},
           {bridge, with(rare, pair), 2.890911101e-3},
           {bridge, rare, 4.821259488e-3},
           {bridge, with(rare, operative), 9.096768306e-4},
           {bridge, with(even, pair), 15.0 / 16},
           {bridge, even, 249.0 / 256},
           {bridge, with(even, operative), 105.0 / 256},
           {complete_graph(4), with(links, pair), 1.6304128e-5},
           {complete_graph(4), links, 3.2441984e-5},
           {grid(3, 3), with(links, {{"terminal", "1\n9"}}), 8.637106870e-4},
           {grid(3, 3), links, 1.724333971e-3}}) {
    for (const Settings& method : exact_methods) {
      EXPECT_NEAR(number(reliability_of(text, with(settings, method)).finish(), "unreliability"), wanted,
                  1e-9 * wanted);
    }
  }
}

TEST(Backtrack, ListsAsManyModifiedCutsetsAsThePaper) {
  const Settings plain{{"p", "0.98"}, {"method", "backtrack"}, {"no-reduce", "true"}};
  const auto cutsets = [&](const Settings& more) {
    return number(reliability_of(bridge, with(plain, more)).finish(), "nodes");
  };
  EXPECT_EQ(cutsets({{"terminal", "1\n4"}}), 6);
  EXPECT_EQ(cutsets({{"terminal", "1\n4"}, {"cut-rule", "minimum"}}), 5);
  EXPECT_EQ(cutsets({}), 8);
}

TEST(Reliability, AToleranceGivesBoundsThatHoldForLessWork) {
  for (const auto& [method, side, wanted] :
       {std::tuple("backtrack", 4, 0.944085044435646), std::tuple("frontier", 10, 0.914321046794802)}) {
    const Settings settings{{"p", "0.9"}, {"method", method}};
    const io::Result result =
        reliability_of(grid(side, side), with(settings, {{"tolerance", "0.001"}})).finish();
    EXPECT_EQ(result.status(), "within_tolerance");
    EXPECT_LT(number(result, "lower"), wanted);
    EXPECT_GT(number(result, "upper"), wanted);
    EXPECT_LE(number(result, "upper") - number(result, "lower"), 0.001);
    EXPECT_LT(number(result, "nodes"), number(reliability_of(grid(side, side), settings).finish(), "nodes"));
  }
}

TEST(Reliability, RareFailuresKeepTheirDigits) {
  // A triangle fails when two links do.
  for (const Settings& method : exact_methods) {
    const io::Result result =
        reliability_of(complete_graph(3), with({{"p", "0.999999999999"}}, method)).finish();
    EXPECT_NEAR(number(result, "unreliability"), 3e-24 - 2e-36, 1e-38);
  }
  EXPECT_NEAR(number(reliability_of(complete_graph(10), {{"p", "0.9"}}).finish(), "unreliability"),
              1.00000036e-8, 1e-14);
}

TEST(Reliability, ATinyReliabilityKeepsItsDigitsBeyondADouble) {
  std::string path;
  for (int node = 0; node < 5000; ++node) path += link_line(node, node + 1);
  for (const Settings& method : {exact_methods[0], exact_methods[2]}) {
    const io::Result result = reliability_of(path, with({{"p", "0.5"}}, method)).finish();
    EXPECT_EQ(result.status(), "exact");
    EXPECT_THAT(result.find<std::string>("reliability_text"),
                testing::Pointee(std::string("7.0798112610482e-1506")));
    EXPECT_GT(number(result, "upper"), 0);
  }
}

TEST(Reliability, EveryStopHasValidBoundsAndTheEndHasTheSameBits) {
  for (const auto& [text, settings, seconds] : std::vector<std::tuple<std::string, Settings, double>>{
           {grid(4, 4), {{"method", "backtrack"}, {"no-reduce", "true"}}, 0.003},
           {grid(11, 11), {{"method", "frontier"}}, 0.05},
           {grid(9, 9), {{"terminal", "1\n81"}, {"importance", "true"}}, 0.03},
           {grid(8, 8), {{"polynomial", "true"}, {"curve", "0:1:40"}}, 0.005},
           {grid(5, 5), {{"method", "sample"}}, 0.02}}) {
    const SimulatedJob job = reliability_of(text, with(settings, {{"p", "0.9"}}));
    const io::Result whole = job.finish();
    Random random(1);
    MemorySink sink;
    io::Result result;
    do {
      const VirtualCluster cluster{.ranks = random.between(1, 5),
                                   .settings = {.threads = random.between(1, 2), .seed = random.bits()},
                                   .most_latency = 1e-3,
                                   .slice_nodes = 500};
      result = job.sit(cluster, sink, seconds * random.unit());
      ASSERT_LE(number(result, "lower"), number(whole, "reliability"));
      ASSERT_GE(number(result, "upper"), number(whole, "reliability"));
    } while (result.status() == "stopped");
    EXPECT_EQ(result, whole) << io::to_json(result).substr(0, 300) << io::to_json(whole).substr(0, 300);
    EXPECT_GT(sink.saved.size(), 2);
  }
}

TEST(Frontier, EverySnapshotOfARunningSweepResumesToTheSameBits) {
  const SimulatedJob job = reliability_of(grid(11, 11), {{"p", "0.9"}});
  const io::Result whole = job.finish();
  EXPECT_NEAR(number(whole, "reliability"), 0.908736661887983, 1e-14);
  const std::unique_ptr<Job> running = job.load();
  MemorySink sink;
  simulate({.ranks = 4, .settings = {}, .most_latency = 1e-3}, job_catalog(), lead_of(*running, sink, 0.02));
  ASSERT_GT(sink.saved.size(), 3);
  for (const MemorySink::Saved& saved : sink.saved) {
    MemorySink one;
    one.saved = {saved};
    EXPECT_EQ(job.sit({.ranks = 3, .settings = {}}, one), whole);
  }
}

TEST(Frontier, ShortOfMemoryItStopsWithBoundsAndGoesOnWithMore) {
  constexpr double wanted = 0.975661629407191;
  for (const std::string method : {"frontier", "auto"}) {
    SimulatedJob job =
        reliability_of(grid(11, 11), {{"p", "0.9"}, {"method", method}, {"terminal", "1\n121"}});
    MemorySink sink;
    job.memory = 44e6;
    for (int sitting = 0; sitting < 2; ++sitting) {
      const io::Result result = job.sit({}, sink);
      EXPECT_EQ(result.status(), "stopped");
      EXPECT_THAT(number(result, "lower"), testing::AllOf(testing::Lt(wanted), testing::Gt(wanted - 1e-4)));
      EXPECT_THAT(number(result, "upper"), testing::AllOf(testing::Gt(wanted), testing::Lt(wanted + 1e-4)));
      EXPECT_EQ(std::abs(number(result, "estimate") - wanted) < 0.002, method == "auto");
    }
    job.memory = infinity;
    EXPECT_NEAR(number(job.sit({}, sink), "reliability"), wanted, 1e-14);
  }
}

TEST(Frontier, UnderflowGivesBoundsAndNoInventedDigitsAndSparesOtherScenarios) {
  const io::Result lost = reliability_of(grid(4, 4), {{"p", "1e-200"}, {"terminal", "1\n16"}}).finish();
  EXPECT_EQ(lost.status(), "within_tolerance");
  EXPECT_EQ(lost.find<double>("reliability"), nullptr);
  EXPECT_LT(number(lost, "upper"), 1e-300);
  // The 4x4 grid has 100,352 spanning trees of 15 links.
  const io::Result spared = reliability_of(grid(4, 4), {{"p", "1e-30"}, {"curve", "1e-200:0.9:2"}}).finish();
  EXPECT_THAT(spared.find<std::string>("reliability_text"),
              testing::Pointee(std::string("1.0035200000000e-445")));
}

std::optional<Piece> relevant_piece(const SmallNetwork& network, Chance& factor) {
  const SimulatedJob job = reliability_of(network.csv(), network.settings);
  const Reduction relevant = relevant_part(Question({job.input, job.options, [](const std::string&) {}, {}}));
  factor = relevant.factor[0];
  return relevant.pieces.empty() ? std::nullopt : std::optional(relevant.pieces[0]);
}

template <class Result>
Result result_of(SearchStart start) {
  ListPlan plan({std::move(start)});
  MemorySink sink;
  simulate({.ranks = 1, .settings = {}}, job_catalog(), lead_of(plan, sink));
  return decode<Result>(plan.findings(0).result);
}

TEST(Frontier, TheWideEncodingsAgreeWithEnumerationInEverySlot) {
  int cases = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const SmallNetwork network(seed);
    Chance factor;
    const std::optional<Piece> piece = relevant_piece(network, factor);
    if (!piece || piece->goal == Goal::reach) continue;
    std::vector<int> order(piece->nodes.size());
    std::iota(order.begin(), order.end(), 0);
    for (const auto& [encoding, slots] :
         {std::pair(Encoding::marked12, 12), std::pair(Encoding::marked20, 20),
          std::pair(Encoding::marked30, 30), std::pair(Encoding::marked64, 64)}) {
      Program program = compile(*piece, order, 1);
      program.encoding = encoding;
      for (Step& step : program.steps) {
        for (Operation& operation : step.operations) {
          for (int* slot : {&operation.slot, &operation.other})
            *slot = (7 * *slot + static_cast<int>(seed)) % slots;
        }
      }
      const Masses masses = result_of<Sweep::Result>(Sweep{program}.start()).masses.at(0);
      ASSERT_NEAR((factor.works * masses.works.total()).value(), network.reliability(), 1e-13)
          << seed << " " << slots;
    }
    ++cases;
  }
  EXPECT_GT(cases, 200);
}

TEST(Elimination, AgreesWithEnumeration) {
  int cases = 0;
  for (std::uint64_t seed = 0; seed < 800; ++seed) {
    const SmallNetwork network(seed, false);
    Chance factor;
    const std::optional<Piece> piece = relevant_piece(network, factor);
    if (!piece || piece->goal != Goal::connect) continue;
    Elimination search{*piece, {}};
    ASSERT_LT(plan_elimination(*piece, StateCount(*piece), search.nodes).work, infinity);
    const Chance chance =
        result_of<Elimination::Result>(start_tree(search, {})).chance.value_or(Chance{{}, {}});
    ASSERT_NEAR(chance.works.value(), network.reliability(), 1e-13) << seed;
    ASSERT_NEAR(chance.fails.value(), 1 - network.reliability(), 1e-13) << seed;
    ++cases;
  }
  EXPECT_GT(cases, 300);
}

TEST(Sample, IntervalsCoverTheTruthAndAreNarrowForRareFailures) {
  int covered = 0;
  int cases = 0;
  for (const Settings& question :
       std::vector<Settings>{{{"p", "0.7"}},
                             {{"p", "0.999999"}},
                             {{"p", "0.9999"}, {"terminal", "1\n16"}, {"directed", "true"}},
                             {{"p", "0.99999"}, {"terminal", "6\n11"}, {"node-p", "0.9999999999"}},
                             {{"p", "0.9999"}, {"measure", "operative"}, {"node-p", "0.999"}}}) {
    const double wanted = number(reliability_of(grid(4, 4), question).finish(), "unreliability");
    for (const char* seed : {"1", "2", "3", "4"}) {
      const io::Result result =
          reliability_of(
              grid(4, 4),
              with(question, {{"method", "sample"}, {"no-reduce", "true"}, {"seed", seed}, {"samples", "1"}}))
              .finish();
      EXPECT_EQ(result.status(), "estimate");
      EXPECT_NEAR(number(result, "unreliability"), wanted, 0.25 * wanted);
      covered +=
          number(result, "unreliability_lower") <= wanted && wanted <= number(result, "unreliability_upper")
              ? 1
              : 0;
      ++cases;
    }
  }
  EXPECT_GE(covered, cases - 1);
}

}  // namespace
}  // namespace coppice::test
