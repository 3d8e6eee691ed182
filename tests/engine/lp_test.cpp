#include "engine/relax/lp.hpp"

#include <gtest/gtest.h>

#include <array>

#include "engine/base/random.hpp"
#include "engine/relax/dual_proof.hpp"

namespace coppice {
namespace {

/// Minimise -5 x - 4 y with 3 x + 2 y <= 17 and x + 3 y <= 14. The optimum is -215/7 at (23/7, 25/7).
Milp workshop(double cost_unit = 1) {
  Milp model;
  model.add_column(-5 * cost_unit, 0, infinity, false);
  model.add_column(-4 * cost_unit, 0, infinity, false);
  model.add_row(std::array{Term{0, 3}, Term{1, 2}}, -infinity, 17);
  model.add_row(std::array{Term{0, 1}, Term{1, 3}}, -infinity, 14);
  return model;
}

TEST(Lp, SolvesAtAnyScaleOfTheCosts) {
  for (const double unit : {1e-12, 1.0, 1e18}) {
    Lp lp(workshop(unit));
    ASSERT_EQ(lp.solve(), LpStatus::optimal);
    EXPECT_NEAR(lp.bound() / unit, -215.0 / 7, 1e-9);
    EXPECT_NEAR(lp.values()[0], 23.0 / 7, 1e-9);
  }
}

TEST(Lp, TellsCutOffInfeasibleAndUnbounded) {
  Lp lp(workshop());
  EXPECT_EQ(lp.solve(-31), LpStatus::pruned);
  EXPECT_EQ(lp.solve(-30), LpStatus::optimal);
  lp.set_bounds(0, 6, infinity);
  EXPECT_EQ(lp.solve(), LpStatus::pruned);
  lp.set_bounds(0, 0, infinity);
  lp.set_bounds(1, -infinity, infinity);
  lp.set_costs(std::array{-1.0, 0.0});
  EXPECT_EQ(lp.solve(), LpStatus::unbounded);
}

TEST(Lp, CutsComeAndGo) {
  Lp lp(workshop());
  lp.add_cuts(std::array{Cut{{{0, 1}, {1, 1}}, 6}});
  ASSERT_EQ(lp.solve(), LpStatus::optimal);
  EXPECT_NEAR(lp.objective(), -29, 1e-9);
  lp.remove_rows(std::array{2});
  ASSERT_EQ(lp.solve(), LpStatus::optimal);
  EXPECT_NEAR(lp.objective(), -215.0 / 7, 1e-9);
}

TEST(Lp, StrongBranchingSeesBothSidesAndLeavesTheSolution) {
  Lp lp(workshop());
  ASSERT_EQ(lp.solve(), LpStatus::optimal);
  const std::vector<Lp::Trial> trials = lp.try_branches(std::array{0}, infinity, 100);
  ASSERT_EQ(trials.size(), 1);
  EXPECT_NEAR(trials[0].down, 215.0 / 7 - 89.0 / 3, 1e-4);
  EXPECT_NEAR(trials[0].up, 215.0 / 7 - 30, 1e-4);
  EXPECT_NEAR(lp.values()[0], 23.0 / 7, 1e-9);
}

TEST(Lp, AnInterruptIsNoVerdict) {
  Lp lp(workshop(), [] { return true; });
  EXPECT_EQ(lp.solve(), LpStatus::unfinished);
}

TEST(Lp, WarmStartsAndSavedBasesAgreeWithFreshSolves) {
  Random random(1);
  Milp model;
  for (int column = 0; column < 30; ++column) model.add_column(random.between(-20, 20), 0, 3, false);
  for (int row = 0; row < 12; ++row) {
    std::vector<Term> terms;
    for (int column = row % 2; column < 30; column += random.between(1, 4))
      terms.push_back({column, random.between(1, 9) - 4.5});
    model.add_row(terms, row % 3 == 0 ? 2 : -infinity, 10);
  }
  Lp warm(model);
  std::vector<Bytes> bases(1);
  int infeasible = 0;
  for (int step = 0; step < 600; ++step) {
    const double low = random.chance(0.6) ? 0 : random.below(4);
    warm.set_bounds(random.below(30), low, random.chance(0.5) ? low : 3);
    if (random.chance(0.2)) warm.load_basis(bases[random.below(count_of(bases))]);
    Lp fresh(warm.model());
    const LpStatus status = warm.solve();
    ASSERT_EQ(status, fresh.solve()) << step;
    infeasible += status == LpStatus::pruned ? 1 : 0;
    if (status != LpStatus::optimal) continue;
    ASSERT_NEAR(warm.objective(), fresh.objective(), 1e-6) << step;
    warm.save_basis(bases.emplace_back());
  }
  EXPECT_GT(infeasible, 10);
  EXPECT_GT(bases.size(), 10);
}

TEST(DualProof, WrongMultipliersGiveAWeakBoundNeverAWrongOne) {
  Milp model = workshop();
  model.upper = {9, 9};
  Random random(2);
  std::vector<double> scratch;
  double factor = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    const std::array multipliers{6 * random.unit() - 4, 6 * random.unit() - 4};
    EXPECT_LE(dual_bound(model, multipliers, model.lower, 1e-9, scratch), -215.0 / 7 + 1e-12);
    EXPECT_LE(proved_violation(model, multipliers, scratch, factor), 0);
  }
  EXPECT_NEAR(dual_bound(model, std::array{-11.0 / 7, -2.0 / 7}, model.lower, 1e-9, scratch), -215.0 / 7,
              1e-12);
  model.lower[0] = 6;
  EXPECT_GT(proved_violation(model, std::array{1.0, 0.0}, scratch, factor), 0);
}

TEST(DualProof, ARayMustKeepToRowsAndBounds) {
  Milp model = workshop();
  model.cost = {-1, 0};
  EXPECT_FALSE(is_improving_ray(model, std::array{1.0, -2.0}));
  model.lower[1] = -infinity;
  EXPECT_TRUE(is_improving_ray(model, std::array{1.0, -2.0}));
  EXPECT_FALSE(is_improving_ray(model, std::array{1.0, -1.0}));
  EXPECT_FALSE(is_improving_ray(model, std::array{0.0, -1.0}));
}

}  // namespace
}  // namespace coppice
