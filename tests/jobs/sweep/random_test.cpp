#include "engine/schedule/host.hpp"
#include "tests/jobs/sweep/sweeping.hpp"

namespace coppice::test {
namespace {

void expect_like_brute_force(const Recipe& recipe, bool moves_costs, std::uint64_t cases) {
  std::size_t steps = 0;
  cases *= effort();
  for (std::uint64_t seed = 0; seed < cases && !testing::Test::HasFailure(); ++seed) {
    const SweepCase sweep = random_sweep(seed, recipe, moves_costs);
    SCOPED_TRACE(lp_text(sweep.model) + sweep.listing());
    const io::Result result = sweep.job().finish(seed % 4 == 0 ? 3 : 1);
    expect_steps(sweep, result, least_cost);
    steps += result.find<io::Table>("steps")->rows();
  }
  EXPECT_GT(steps, 3 * cases / 2);
}

TEST(SweepOfSides, AgreesWithBruteForceOnIntegerModels) { expect_like_brute_force({}, false, 1000); }
TEST(SweepOfSides, AgreesWithBruteForceOnLargerIntegerModels) {
  expect_like_brute_force({.points = 10'000}, false, 100);
}
TEST(SweepOfSides, AgreesWithBruteForceOnIntegerModelsWithLogic) {
  expect_like_brute_force({.logic = true}, false, 600);
}
TEST(SweepOfSides, AgreesWithBruteForceOnMixedModels) {
  expect_like_brute_force({.continuous = true, .points = 100}, false, 500);
}
TEST(SweepOfSides, AgreesWithBruteForceOnMixedModelsWithLogic) {
  expect_like_brute_force({.continuous = true, .logic = true, .points = 50}, false, 500);
}
TEST(SweepOfCosts, AgreesWithBruteForceOnIntegerModels) {
  expect_like_brute_force({.logic = true}, true, 300);
}
TEST(SweepOfCosts, AgreesWithBruteForceOnMixedModels) {
  expect_like_brute_force({.continuous = true, .logic = true, .points = 50}, true, 300);
}

TEST(Sweep, AgreesWithSolveWhereColumnsHaveNoBound) {
  int unbounded = 0;
  for (std::uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
    SweepCase sweep =
        random_sweep(seed, {.continuous = true, .logic = seed % 4 < 2, .points = 20}, seed % 2 == 0);
    sweep.model.upper[0] = infinity;
    if (seed % 3 == 0) sweep.model.lower[1] = -infinity;
    SCOPED_TRACE(lp_text(sweep.model) + sweep.listing());
    const io::Result result = sweep.job().finish();
    expect_steps(sweep, result, solved_cost, 1e-4);
    unbounded += cost_at(*result.find<io::Table>("steps"), "objective", 0.5, 1) == -infinity ? 1 : 0;
  }
  EXPECT_GT(unbounded, 10);
}

/// Plants with opening costs and capacities serve demands that grow at different rates.
SweepCase plant_location(std::uint64_t seed) {
  constexpr int plants = 7;
  constexpr int customers = 9;
  Random random(seed);
  SweepCase sweep;
  LinearModel& model = sweep.model;
  for (int plant = 0; plant < plants; ++plant) model.add_column(random.between(200, 500), 0, 1, true);
  std::vector<std::vector<Term>> loads(plants);
  for (int customer = 0; customer < customers; ++customer) {
    std::vector<Term> supply;
    for (std::vector<Term>& load : loads) {
      supply.push_back({model.add_column(random.between(10, 99) / 10.0, 0, infinity, false), 1});
      load.push_back(supply.back());
    }
    model.add_row(supply, random.between(5, 20), infinity);
    sweep.changes.push_back(random.between(-5, 45));
  }
  for (int plant = 0; plant < plants; ++plant) {
    loads[plant].push_back({plant, -1.0 * random.between(25, 70)});
    model.add_row(loads[plant], -infinity, 0);
    sweep.changes.push_back(0);
  }
  return sweep;
}

TEST(SweepOfSides, AgreesWithSolveOnPlantLocation) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const SweepCase sweep = plant_location(seed);
    const io::Result result = sweep.job().finish(2);
    EXPECT_GT(result.find<io::Table>("steps")->rows(), 10);
    expect_steps(sweep, result, solved_cost, 1e-4);
  }
}

/// Each cost, or the side of each row with a continuous column, moves by a random share of itself.
SweepCase random_shares(const std::string& path, bool moves_costs) {
  SweepCase sweep{io::read_model(io::decode_text(io::read_file(path)), "", {}), {}, moves_costs};
  const LinearModel& model = sweep.model;
  Random random(1);
  if (moves_costs) {
    for (const double cost : model.cost) sweep.changes.push_back(cost * random.between(-99, 300) / 100);
    return sweep;
  }
  for (int row = 0; row < model.row_count(); ++row) {
    const double side = std::isinf(model.row_upper[row]) ? model.row_lower[row] : model.row_upper[row];
    const bool is_whole =
        std::ranges::all_of(model.rows[row], [&](const Term& term) { return model.is_integer(term.index); });
    sweep.changes.push_back(is_whole ? 0 : (side == 0 ? 1 : side) * random.between(0, 30) / 100);
  }
  return sweep;
}

/// The models are not ours to ship. COPPICE_MIPLIB names a folder that has them.
TEST(Sweep, AgreesWithSolveOnMiplibModelsWithContinuousColumns) {
  const std::string folder = environment_variable("COPPICE_MIPLIB").value_or("");
  if (folder.empty()) GTEST_SKIP() << "COPPICE_MIPLIB is not set";
  for (const char* name : {"flugpl", "egout", "gr4x6", "khb05250"}) {
    SCOPED_TRACE(name);
    std::size_t steps = 0;
    for (const bool moves_costs : {false, true}) {
      const SweepCase sweep = random_shares(folder + "/" + name + ".mps.gz", moves_costs);
      const io::Result result = sweep.job().finish();
      expect_steps(sweep, result, solved_cost, 1e-7 * std::abs(number(result, "objective")));
      steps += result.find<io::Table>("steps")->rows();
      RecordProperty(name + std::string(moves_costs ? "-cost" : "-rhs"),
                     static_cast<int>(result.find<io::Table>("steps")->rows()));
    }
    EXPECT_GT(steps, 3);
  }
}

/// In every sitting, the optimum lies between the steps and the bounds, and equals them where they are
/// proved.
void expect_valid_stops(const SweepCase& sweep, std::uint64_t node_limit, int& stops, int& partly_proved) {
  SCOPED_TRACE(lp_text(sweep.model) + sweep.listing());
  MemorySink sink;
  for (int sitting = 0;; ++sitting) {
    const io::Result result = sweep.job().sit(
        {.ranks = 1 + sitting % 2, .settings = {.threads = 1, .node_limit = node_limit}, .slice_nodes = 2},
        sink, sitting % 3 == 0 ? 1e-5 : infinity);
    if (result.status() != "stopped") return expect_steps(sweep, result, least_cost);
    ++stops;
    const io::Table& steps = *result.find<io::Table>("steps");
    const io::Table& bounds = *result.find<io::Table>("bounds");
    const double share = number(result, "proved_share");
    partly_proved += share > 0 && share < 1 ? 1 : 0;
    for (const double theta : test_points(steps, node_limit)) {
      const double least = least_cost(sweep.at(theta));
      const double found = cost_at(steps, "objective", theta, sweep.model.sign());
      ASSERT_LE(cost_at(bounds, "bound", theta, sweep.model.sign()), least + 1e-5) << theta;
      ASSERT_GE(found, least - 1e-5) << theta;
      ASSERT_TRUE(!row_at(*result.find<io::Table>("proved"), theta) || found <= least + 1e-5) << theta;
    }
  }
}

TEST(Sweep, AStoppedOneBracketsTheOptimumAndGoesOn) {
  for (const bool moves_costs : {false, true}) {
    int stops = 0;
    int partly_proved = 0;
    for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
      const Recipe recipe{.continuous = seed % 3 == 0, .points = seed % 3 == 0 ? 60.0 : 1500.0};
      expect_valid_stops(random_sweep(seed, recipe, moves_costs), 1 + seed % 3, stops, partly_proved);
    }
    EXPECT_GT(stops, 50);
    EXPECT_GT(partly_proved, 10);
  }
}

}  // namespace
}  // namespace coppice::test
