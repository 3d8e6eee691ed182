#include <gmock/gmock.h>

#include "jobs/mip/cuts/knapsack.hpp"
#include "jobs/mip/cuts/pool.hpp"
#include "jobs/mip/cuts/rounder.hpp"
#include "tests/jobs/mip/families.hpp"

namespace coppice::test {
namespace {

using namespace mip;

void in_turn(int count, const std::function<void(int)>& body) {
  for (int at = 0; at < count; ++at) body(at);
}

std::vector<Cut> cuts_by(Separator* separator, const Lp& lp, int rows, int round = 0) {
  const Survey survey(lp.model(), rows);
  return separator({lp, rows, round, survey, in_turn});
}

/// Of the cut's terms, over all solutions. They are listed if all columns are integers.
double greatest(const Cut& cut, LinearModel model, const std::vector<std::vector<double>>& solutions) {
  double most = -infinity;
  for (const std::vector<double>& point : solutions) most = std::max(most, dot(cut.terms, point));
  if (is_pure(model)) return most;
  model.maximize = true;
  model.offset = 0;
  model.cost.assign(model.cost.size(), 0);
  for (const auto [column, value] : cut.terms) model.cost[column] += value;
  return -least_cost(model);
}

TEST(Cuts, EachSeparatorCutsOffPointsAndNoSolution) {
  std::vector<int> violated(separators().size());
  for (std::uint64_t seed = 0; seed < 1600 * effort(); ++seed) {
    const LinearModel model = structured_model(seed);
    const auto solutions = is_pure(model) ? all_solutions(model) : std::vector<std::vector<double>>();
    const auto expect_valid = [&](const Cut& cut, std::string_view source) {
      EXPECT_LE(greatest(cut, model, solutions), cut.upper + 1e-6 * (1 + std::abs(cut.upper)))
          << source << ", seed " << seed;
    };
    Random random(seed);
    Lp lp(model);
    CutPool pool;
    for (int round = 0; round < 4 && lp.solve() == LpStatus::optimal; ++round) {
      for (int source = 0; const auto& [plugin, separator] : separators()) {
        const std::vector<Cut> cuts = cuts_by(separator, lp, model.row_count(), round);
        for (const Cut& cut : cuts) {
          expect_valid(cut, all_plugins()[static_cast<int>(plugin)].name);
          violated[source] += dot(cut.terms, lp.values()) > cut.upper + 1e-4 ? 1 : 0;
        }
        if (random.chance(0.3)) pool.add(cuts, source, lp.model());
        ++source;
      }
      std::vector<Cut> chosen;
      for (const CutPool::Entry& entry : pool.select(lp.model(), lp.values(), model.row_count()))
        expect_valid(chosen.emplace_back(entry.cut), "the pool");
      lp.add_cuts(chosen);
    }
  }
  EXPECT_THAT(violated, testing::Each(testing::Gt(10)));
}

/// An LP whose solution is the point, which must be a vertex of the model's relaxation.
void steer_to(Lp& lp, const std::vector<double>& point) {
  std::vector<double> costs;
  costs.reserve(point.size());
  for (const double value : point) costs.push_back(value == 0 ? 1 : 0);
  lp.set_costs(costs);
  ASSERT_EQ(lp.solve(), LpStatus::optimal);
  ASSERT_THAT(point, testing::Pointwise(testing::DoubleNear(1e-9), lp.values()));
}

/// The side last, and all divided by the largest coefficient.
std::vector<double> normal_form(const Cut& cut, int columns) {
  std::vector<double> form(columns);
  for (const auto [column, value] : cut.terms) form[column] += value;
  const double largest = std::ranges::max(form);
  form.push_back(cut.upper);
  for (double& value : form) value = std::nearbyint(value / largest * 1e6) / 1e6;
  return form;
}

std::vector<std::vector<double>> forms_by(Separator* separator, const Milp& model) {
  Lp lp(model);
  EXPECT_EQ(lp.solve(), LpStatus::optimal);
  std::vector<std::vector<double>> forms;
  for (const Cut& cut : cuts_by(separator, lp, model.row_count()))
    forms.push_back(normal_form(cut, model.column_count()));
  return forms;
}

TEST(Cuts, BalasCutsOffTheHalvesOfHisExample) {
  const LinearModel model = balas_example();
  const auto solutions = all_solutions(model);
  ASSERT_EQ(solutions.size(), 11);
  Lp lp(model);
  steer_to(lp, {0.5, 0.5, 0, 0, 1, 0, 0, 0.5, 0, 0, 0, 0, 0, 0, 0});
  const std::vector<Cut> cuts = cuts_by(separate_partition_cuts, lp, 5);
  ASSERT_FALSE(cuts.empty());
  for (const Cut& cut : cuts) {
    EXPECT_NEAR(dot(cut.terms, lp.values()), cut.upper + 0.5, 1e-9);
    EXPECT_EQ(greatest(cut, model, solutions), cut.upper);
  }
}

TEST(Cuts, AnOddHoleIsLiftedToItsWheel) {
  Random random(0);
  LinearModel wheel = with_binaries(6, random, -1, -1);
  for (int rim = 1; rim <= 5; ++rim) {
    add_count(wheel, {rim, rim % 5 + 1}, -infinity, 1);
    add_count(wheel, {rim, 6}, -infinity, 1);
  }
  EXPECT_THAT(forms_by(separate_cliques, wheel), testing::Contains(std::vector<double>{1, 1, 0, 0, 0, 1, 1}));
  add_count(wheel, {6}, 0.05, 0.1);
  EXPECT_THAT(forms_by(separate_odd_holes, wheel),
              testing::Contains(std::vector<double>{0.5, 0.5, 0.5, 0.5, 0.5, 1, 1}));
}

TEST(Cuts, PeledsCoverLiftsOneOfThreeEqualItems) {
  Knapsack knapsack{{{1, 5, 0.8}, {3, 5, 0.7}, {5, 5, 0.7}}, {}, {{7, 3, 0}, {9, 3, 0}, {11, 3, 0}}, 11};
  EXPECT_THAT(normal_form(knapsack.lift(std::array{1, 1, 1}).value_or(Cut{}), 6),
              testing::ElementsAre(1, 1, 1, 1, 0, 0, 2));
}

TEST(Cuts, ExactSeparationFindsWolseysMinimumEquivalent) {
  const LinearModel model = read(
      "max\n a + b + c + d + e\nst\n 6 a + 5 b + 4 c + 4 d + 2 e <= 10\n 2 a = 1\n 2 b = 1\n 2 c = 1\n 2 d = "
      "1\n 4 e = "
      "1\nbin\n a b c d e\nend");
  EXPECT_THAT(forms_by(separate_knapsacks_exactly, model),
              testing::ElementsAre(std::vector<double>{1, 1, 0.5, 0.5, 0.5, 1.5}));
}

TEST(Cuts, MonoidalStrengtheningGivesTheCardsCoefficients) {
  const LinearModel model = read(
      "min\n a + b + c + 0 x\nst\n x + 1.75 a - 1.25 b + 0.25 c = 0.5\nbounds\n -99 <= x <= 99\ngen\n a b c "
      "x\nend");
  Lp lp(model);
  ASSERT_EQ(lp.solve(), LpStatus::optimal);
  const std::vector<Cut> cuts = cuts_by(separate_disjunctions, lp, 1);
  ASSERT_EQ(cuts.size(), 1);
  // With x put in from its row, the cut is (a + b + c) / 2 >= 1.
  std::array<double, 4> factors{};
  for (const auto [column, value] : cuts[0].terms) factors[column] += value;
  const double side = cuts[0].upper - 0.5 * factors[3];
  for (const auto [column, value] : {Term{0, 1.75}, Term{1, -1.25}, Term{2, 0.25}})
    EXPECT_NEAR((factors[column] - value * factors[3]) / side, 0.5, 1e-9);
  EXPECT_LT(side, 0);
}

TEST(CutPool, PassesOverParallelCutsAndForgetsOldOnes) {
  Random random(0);
  LinearModel box = with_binaries(4, random, 0, 0);
  box.integer.assign(4, 0);
  const std::vector<double> point(4, 0.75);
  CutPool pool;
  pool.add({{{{0, 1}, {1, 1}}, 1}, {{{0, 2}, {1, 2}}, 2.5}, {{{2, 1}, {3, 1}}, 1.5}}, 0, box);
  const std::vector<CutPool::Entry> chosen = pool.select(box, point, 0);
  ASSERT_EQ(chosen.size(), 1);
  EXPECT_EQ(chosen[0].cut.upper, 1);
  EXPECT_EQ(CutPool(pool).select(box, box.upper, 0).size(), 1);
  for (int round = 0; round < 10; ++round) pool.select(box, point, 0);
  EXPECT_TRUE(pool.take_all().empty());
}

}  // namespace
}  // namespace coppice::test
