#include <gmock/gmock.h>

#include <sstream>

#include "tests/jobs/mip/brute_force.hpp"
#include "tests/jobs/simulated_job.hpp"

namespace coppice::test {
namespace {

using testing::DoubleNear;

std::unique_ptr<Job> load(const io::InputFile& input) {
  return SimulatedJob{*find_job_kind("solve"), input}.load();
}

io::Result solve(const io::InputFile& input, const Options& options = {}, int ranks = 1) {
  return SimulatedJob{*find_job_kind("solve"), input, options}.finish(ranks);
}

void expect_like_brute_force(const Recipe& recipe, std::uint64_t cases) {
  std::uint64_t feasible = 0;
  cases *= effort();
  for (std::uint64_t seed = 0; seed < cases; ++seed) {
    const LinearModel model = random_model(seed, recipe);
    const double least = least_cost(model);
    const io::Result result = solve(file_of(lp_text(model)), {}, seed % 4 == 0 ? 3 : 1);
    ASSERT_EQ(result.status(), least < infinity ? "optimal" : "infeasible") << lp_text(model);
    if (least == infinity) continue;
    ASSERT_NEAR(number(result, "objective"), model.sign() * least, 1e-5) << lp_text(model);
    ++feasible;
  }
  EXPECT_GT(feasible, cases / 3);
  EXPECT_LT(feasible, cases);
}

TEST(Solve, AgreesWithBruteForceOnIntegerModels) { expect_like_brute_force({}, 2000); }
TEST(Solve, AgreesWithBruteForceOnLargerIntegerModels) { expect_like_brute_force({.points = 30'000}, 300); }
TEST(Solve, AgreesWithBruteForceOnMixedModels) { expect_like_brute_force({.continuous = true}, 1500); }
TEST(Solve, AgreesWithBruteForceOnSetsIndicatorsAndSemiIntegers) {
  expect_like_brute_force({.logic = true}, 1500);
}
TEST(Solve, AgreesWithBruteForceOnMixedModelsWithLogic) {
  expect_like_brute_force({.continuous = true, .logic = true, .points = 100}, 1500);
}

void expect_listed_answers(const std::string& folder, int models) {
  std::istringstream table(io::decode_text(io::read_file(folder + "expected.tsv")).content);
  int traps = 0;
  for (std::string file, kind, wanted;
       std::getline(table, file, '\t') && std::getline(table, kind, '\t') && std::getline(table, wanted);) {
    if (traps++ == 0) continue;
    const io::InputFile input = io::read_file(folder + file);
    if (wanted.ends_with("or refused")) {
      EXPECT_THROW(load(input), io::InputError) << file;
    } else if (wanted == "infeasible" || wanted == "unbounded") {
      EXPECT_EQ(solve(input).status(), wanted) << file;
    } else {
      EXPECT_EQ(number(solve(input), "objective"), io::parse_number(wanted)) << file;
    }
  }
  EXPECT_EQ(traps, 1 + models);
}

TEST(Solve, AvoidsTheTrapsOfOtherSolvers) { expect_listed_answers(TEST_DATA "/mip-traps/", 18); }
TEST(Solve, WithstandsBadNumerics) { expect_listed_answers(TEST_DATA "/numerics/", 7); }

TEST(Solve, GainsNothingFromIntegersThatAreOnlyNearlyWhole) {
  EXPECT_NEAR(number(solve(io::read_file(TEST_DATA "/nearly-whole.lp")), "objective"), 3338.0 / 41, 1e-9);
}

TEST(Solve, TellsUnboundedFromInfeasible) {
  for (const auto& [text, status] : std::initializer_list<std::pair<const char*, const char*>>{
           {"max\n x\nend", "unbounded"},
           {"max\n x + y\nst\n x - y <= 1\n y - x <= 3\nend", "unbounded"},
           {"max\n x\nst\n x - 2 y = 0.5\n 3 a + 5 b = 11\ngen\n y a b\nend", "unbounded"},
           {"max\n x\nst\n 3 a + 5 b + 9 c = 7\ngen\n a b c\nend", "infeasible"},
           {"max\n x\nst\n a - b >= 1\n b - c >= 1\n c - a >= 1\nbounds\n a free\n b free\n c free\nend",
            "infeasible"},
           {"max\n x\nst\n y + z >= 1\nsos\n S1:: x:1 y:2\nend", "unbounded"},
           {"max\n x\nst\n y + z >= 1\nsos\n S1:: x:1 y:2 z:3\nend", "optimal"},
           {"min\n 7\nend", "optimal"}}) {
    EXPECT_EQ(solve(file_of(text)).status(), status) << text;
  }
}

TEST(Solve, NeedsNoBoundForIndicatorsOrSemiContinuousColumns) {
  EXPECT_EQ(number(solve(file_of("max\n x - 5 z\nst\n z = 0 -> x <= 2\n z = 1 -> x <= 4e7\nbin\n z\nend")),
                   "objective"),
            4e7 - 5);
  EXPECT_EQ(
      number(solve(file_of("min\n x + 4 y\nst\n x + y >= 1\nbounds\n x >= 5\nsemi\n x\nend")), "objective"),
      4);
  EXPECT_EQ(
      number(solve(file_of("min\n x + 6 y\nst\n x + y >= 1\nbounds\n x >= 5\nsemi\n x\nend")), "objective"),
      5);
}

/// Profits follow the weights, which makes a tree of thousands of nodes. A table gives the optimum.
struct HardKnapsack {
  explicit HardKnapsack(std::uint64_t seed, double cost_unit = 1) {
    Random random(seed);
    model.maximize = true;
    std::array<std::vector<Term>, 2> rows;
    constexpr int capacity = 700;
    std::vector<std::vector<int>> best(capacity + 1, std::vector<int>(capacity + 1));
    for (int item = 0; item < 45; ++item) {
      const int weight = random.between(10, 60);
      const int volume = random.between(10, 60);
      const int profit = 10 * (weight + volume) + random.between(60, 75);
      rows[0].push_back({model.add_column(profit * cost_unit, 0, 1, true), 1.0 * weight});
      rows[1].push_back({item, 1.0 * volume});
      for (int a = capacity; a >= weight; --a) {
        for (int b = capacity; b >= volume; --b)
          best[a][b] = std::max(best[a][b], best[a - weight][b - volume] + profit);
      }
    }
    for (const std::vector<Term>& row : rows) model.add_row(row, -infinity, capacity);
    optimum = best.back().back() * cost_unit;
  }

  LinearModel model;
  double optimum = 0;
};

TEST(Solve, FindsTheOptimumAtAnyScaleOfTheCosts) {
  for (const double unit : {1e-9, 1.0, 1e9}) {
    const HardKnapsack knapsack(1, unit);
    EXPECT_NEAR(number(solve(file_of(lp_text(knapsack.model))), "objective"), knapsack.optimum, 1e-3 * unit);
  }
}

TEST(Solve, AGapGivesABoundThatHolds) {
  const HardKnapsack knapsack(2);
  const io::Result result =
      solve(file_of(lp_text(knapsack.model)), Options({{"gap", "0.02"}, {"seed", "1"}}));
  EXPECT_EQ(result.status(), "optimal");
  EXPECT_GE(number(result, "bound"), knapsack.optimum);
  EXPECT_LE(number(result, "objective"), knapsack.optimum);
  EXPECT_THAT(number(result, "gap"), DoubleNear(0.01, 0.01));
}

TEST(Solve, EveryStopHasValidBoundsAndGoesOnOnOtherRanks) {
  int stops = 0;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const HardKnapsack knapsack(seed);
    const SimulatedJob job{*find_job_kind("solve"), file_of(lp_text(knapsack.model))};
    Random random(seed);
    MemorySink sink;
    for (std::string status = "stopped"; status == "stopped"; ++stops) {
      const VirtualCluster cluster{
          .ranks = random.between(1, 5), .settings = {}, .seconds_per_node = 1e-4, .slice_nodes = 9};
      const io::Result result = job.sit(cluster, sink, sink.saved.empty() ? 0 : 0.02 * random.unit());
      status = result.status();
      ASSERT_GE(number(result, "bound", infinity), knapsack.optimum);
      ASSERT_TRUE(status == "stopped" || number(result, "objective") == knapsack.optimum);
    }
  }
  EXPECT_GT(stops, 20);
}

TEST(Solve, TheCheckRefusesAResultThatWasTamperedWith) {
  const io::InputFile input =
      file_of("max\n 5 x + 4 y\nst\n wood: 3 x + 2 y <= 17\n x + 3 y <= 14\ngen\n x y\nend");
  const io::Result good = solve(input);
  const auto fault = [&](const char* key, const io::Value& value) {
    io::Result result = good;
    result.set(key, value);
    return load(input)->check(result).value_or("none");
  };
  EXPECT_THAT(fault("objective", 30.0), testing::HasSubstr("objective is 29"));
  EXPECT_THAT(fault("bound", 30.0), testing::HasSubstr("has a gap"));
  EXPECT_THAT(fault("bound", 28.0), testing::HasSubstr("better than the bound"));
  EXPECT_THAT(fault("solution", io::NamedValues{{"x"}, {6}}), testing::HasSubstr("row 'wood'"));
  EXPECT_THAT(fault("solution", io::Null{}), testing::HasSubstr("has no solution"));
  EXPECT_THAT(fault("status", "infeasible"), testing::HasSubstr("has a solution"));
}

}  // namespace
}  // namespace coppice::test
