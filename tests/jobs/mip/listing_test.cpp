#include <gmock/gmock.h>

#include "io/text/words.hpp"
#include "tests/jobs/mip/brute_force.hpp"
#include "tests/jobs/simulated_job.hpp"

namespace coppice::test {
namespace {

using testing::HasSubstr;

SimulatedJob listing(const std::string& text, std::uint64_t most) {
  using Values = std::map<std::string, std::string>;
  return {*find_job_kind("solve"), file_of(text),
          Options(most == 0 ? Values{{"all-optima", "true"}} : Values{{"best", std::to_string(most)}})};
}

std::int64_t count_in(const io::Result& result) { return *result.find<std::int64_t>("count"); }

/// For each choice of the integers that has a solution, as a minimisation and in order.
std::vector<double> all_costs(const LinearModel& model, bool has_continuous) {
  std::vector<double> costs;
  std::vector<double> point(model.cost.size());
  enumerate(model, point, 0, [&](const std::vector<double>& choice) {
    const double cost = has_continuous
                            ? least_over_two_columns(model, choice)
                            : (is_feasible(model, choice) ? model.sign() * model.cost_of(choice) : infinity);
    if (cost < infinity) costs.push_back(cost);
  });
  std::ranges::sort(costs);
  return costs;
}

/// The job's checker has found the listed solutions feasible, distinct and of the stated costs.
void expect_list_like_brute_force(const Recipe& recipe, std::uint64_t cases) {
  std::uint64_t with_ties = 0;
  for (std::uint64_t seed = 0; seed < cases * effort(); ++seed) {
    LinearModel model = random_model(seed, recipe);
    Random random(seed);
    for (double& cost : model.cost) cost = random.chance(0.4) ? 0 : cost;
    const std::string text = lp_text(model);
    const std::vector<double> costs = all_costs(model, recipe.continuous);
    const auto ties = std::ranges::count_if(costs, [&](double cost) { return cost < costs.front() + 1e-7; });
    const io::Result optima = listing(text, 0).finish(seed % 4 == 0 ? 3 : 1);
    ASSERT_EQ(optima.status(), costs.empty() ? "infeasible" : "optimal") << text;
    ASSERT_EQ(count_in(optima), ties) << text;
    with_ties += ties > 1 ? 1 : 0;

    const auto most = static_cast<std::size_t>(random.between(1, 30));
    const io::Result best = listing(text, most).finish(seed % 4 == 1 ? 3 : 1);
    ASSERT_EQ(best.status(), optima.status()) << text;
    ASSERT_EQ(count_in(best), std::min(most, costs.size())) << text;
    for (std::size_t at = 0; at < std::min(most, costs.size()); ++at)
      ASSERT_NEAR(best.find<io::Table>("objectives")->at<double>("objective", at), model.sign() * costs[at],
                  1e-5)
          << text;
  }
  EXPECT_GT(with_ties, cases / 8);
}

TEST(Listing, AgreesWithBruteForceOnIntegerModels) { expect_list_like_brute_force({}, 600); }
TEST(Listing, AgreesWithBruteForceOnMixedModels) { expect_list_like_brute_force({.continuous = true}, 400); }
TEST(Listing, AgreesWithBruteForceOnModelsWithLogic) { expect_list_like_brute_force({.logic = true}, 500); }
TEST(Listing, AgreesWithBruteForceOnMixedModelsWithLogic) {
  expect_list_like_brute_force({.continuous = true, .logic = true, .points = 100}, 500);
}

std::string queens(int size) {
  std::map<std::string, std::string> lines;
  std::string all;
  for (int row = 0; row < size; ++row) {
    for (int file = 0; file < size; ++file) {
      const std::string name = " q" + std::to_string(row * size + file);
      all += name;
      for (const auto& [way, number] :
           {std::pair("r", row), {"f", file}, {"d", row + file}, {"e", row - file + size}})
        lines[way + std::to_string(number)] += " +" + name;
    }
  }
  std::string text = "Maximize\n" + io::replace_all(all, " ", " + ") + "\nSubject To\n";
  for (const auto& [name, sum] : lines) text += sum + " <= 1\n";
  return text + "Binaries\n" + all + "\nEnd\n";
}

TEST(Listing, FindsAllQueensAcrossStopsOnAnyRanks) {
  for (const std::uint64_t most : {0U, 100U}) {
    const SimulatedJob job = listing(queens(8), most);
    MemorySink sink;
    io::Result result;
    int sittings = 0;
    for (; sittings == 0 || result.status() == "stopped"; ++sittings) {
      const int ranks = 1 + sittings % 3;
      result = job.sit({.ranks = ranks, .settings = {}, .seconds_per_node = 1e-4, .slice_nodes = 20}, sink,
                       0.02 / ranks);
    }
    EXPECT_GT(sittings, 3);
    EXPECT_EQ(count_in(result), most == 0 ? queens_solutions[8] : most);
    if (most == 0) {
      EXPECT_EQ(*result.find<io::Table>("solutions"), *job.finish().find<io::Table>("solutions"));
    } else {
      const io::Table& objectives = *result.find<io::Table>("objectives");
      EXPECT_EQ(std::pair(objectives.at<double>("objective", 91), objectives.at<double>("objective", 92)),
                std::pair(8.0, 7.0));
    }
  }
}

TEST(Listing, CopesWithoutIntegersBoundsOrAnOptimum) {
  EXPECT_EQ(count_in(listing("max\n x + y\nst\n x + y <= 1\nend", 0).finish()), 1);
  EXPECT_EQ(count_in(listing("max\n x\nend", 0).finish()), 0);
  EXPECT_EQ(count_in(listing("min\n x\nst\n x + y - z >= 0\ngen\n x y z\nend", 50).finish()), 50);
  const io::Result steps = listing("min\n 2 x + 3 y\ngen\n x y\nend", 7).finish();
  EXPECT_EQ(steps.find<io::Table>("objectives")->columns.front(),
            (io::Table::Column{"objective", std::vector<double>{0, 2, 3, 4, 5, 6, 6}}));
}

TEST(Listing, TheCheckerFaultsABadList) {
  const SimulatedJob job = listing(queens(4), 0);
  const io::Result good = job.finish();
  const auto fault_with = [&](const io::Table::List& second) {
    return job.load()->check(with_cell(good, "solutions", "solution", 1, second)).value_or("none");
  };
  EXPECT_THAT(fault_with(good.find<io::Table>("solutions")->at<io::Table::List>("solution", 0)),
              HasSubstr("twice"));
  EXPECT_THAT(fault_with(io::NamedValues{{"q0"}, {1}}), HasSubstr("not optimal"));
  EXPECT_THAT(fault_with(io::NamedValues{{"q0", "q1", "q2", "q3"}, {1, 1, 1, 1}}),
              HasSubstr("solution 2 of the list: "));
}

}  // namespace
}  // namespace coppice::test
