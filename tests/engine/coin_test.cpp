#include <gtest/gtest.h>

#include <array>
#include <cstdlib>

#include "engine/relax/clp_solver.hpp"
#include "engine/relax/coin.hpp"
#include "engine/relax/coin_guard.hpp"

namespace coppice {
namespace {

/// Minimise -5 x - 4 y with 3 x + 2 y <= 17 and x + 3 y <= 14, which gives -215/7.
Milp small_model() {
  Milp model;
  model.add_column(-5, 0, 10, false);
  model.add_column(-4, 0, 10, false);
  model.add_row(std::array{Term{0, 3}, Term{1, 2}}, -infinity, 17);
  model.add_row(std::array{Term{0, 1}, Term{1, 3}}, -infinity, 14);
  return model;
}

TEST(Coin, AFailedAssertionReturnsEachTime) {
  for (int time = 0; time < 3; ++time) {
    ClpSimplex clp;
    coin::load(clp, small_model(), 1e26);  // Clp asserts that costs are under 1e25
    EXPECT_FALSE(coin::survives_in(clp, [&] { clp.dual(); }));
  }
}

TEST(Coin, AnLpWhoseSolverAbortsIsSolvedByAnother) {
  const Milp model = small_model();
  int aborts = 2;
  const Interrupt abort_within_clp = [&] {
    if (aborts-- > 0) std::abort();
    return false;
  };
  Verdict verdict;
  ClpSolver solver(model, verdict, abort_within_clp);
  for (int time = 0; time < 2; ++time) {
    ASSERT_EQ(solver.solve(infinity, Lp::no_limit), LpStatus::optimal);
    EXPECT_NEAR(verdict.bound, -215.0 / 7, 1e-9);
  }
  EXPECT_LT(aborts, 0);
}

TEST(CoinDeathTest, AnAbortElsewhereStillEndsTheProcess) {
  EXPECT_TRUE(coin::survives([] {}));
  EXPECT_EXIT(std::abort(), testing::KilledBySignal(SIGABRT), "");
}

}  // namespace
}  // namespace coppice
