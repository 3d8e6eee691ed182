#include "engine/relax/simplex/simplex.hpp"

#include <gtest/gtest.h>

#include "engine/relax/clp_solver.hpp"
#include "tests/effort.hpp"

namespace coppice {
namespace {

using Status = OwnSolver::Status;

/// It has a solution, all kinds of bounds, and with whole numbers many ties.
Milp random_lp(Random& random) {
  Milp model;
  std::vector<double> point;
  const bool has_ties = random.chance(0.5);
  const auto number = [&] { return has_ties ? random.between(-1, 2) : random.between(-30, 50) / 7.0; };
  for (int columns = random.between(5, 120); columns > 0; --columns) {
    const double value = point.emplace_back(random.between(0, 2));
    model.add_column(number(), random.chance(0.05) ? -infinity : 0,
                     random.chance(0.1) ? infinity : value + random.below(3), false);
  }
  for (int rows = random.between(3, 90); rows > 0; --rows) {
    std::vector<Term> terms;
    for (int column = random.below(4); column < model.column_count(); column += random.between(1, 16)) {
      if (const double value = number(); value != 0) terms.push_back({column, value});
    }
    const double activity = dot(terms, point);
    model.add_row(terms, random.chance(0.5) ? -infinity : activity - random.below(2),
                  activity + random.below(3));
  }
  return model;
}

/// Feasible values and multipliers that prove their cost are a certificate of their own.
void expect_certified(const Milp& model, const Simplex& simplex) {
  Verdict verdict;
  simplex.read_values(verdict.values);
  simplex.read_multipliers(verdict.duals);
  ASSERT_EQ(verdict.judge(model, true, infinity, 1, 1e-7), LpStatus::optimal);
  EXPECT_NEAR(simplex.cost(), verdict.objective, 1e-6);
  for (int row = 0; row < model.row_count(); ++row) {
    const double activity = dot(model.rows[row], verdict.values);
    ASSERT_NEAR(activity, std::clamp(activity, model.row_lower[row], model.row_upper[row]), 1e-6);
  }
  for (int column = 0; const double value : verdict.values) {
    ASSERT_NEAR(value, std::clamp(value, model.lower[column], model.upper[column]), 1e-6);
    ++column;
  }
}

TEST(Simplex, EveryWarmSolveHasACertificate) {
  const Interrupt never;
  std::map<Status, int> counts;
  for (std::uint64_t seed = 0; seed < 400 * test::effort(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Milp model = random_lp(random);
    Simplex simplex(model, {}, never);
    for (int step = 0; step < 12; ++step) {
      const Status status = simplex.solve(infinity, Lp::no_limit);
      ++counts[status];
      Verdict verdict;
      if (status == Status::optimal) {
        expect_certified(model, simplex);
      } else if (status == Status::infeasible) {
        simplex.read_multipliers(verdict.duals);
        ASSERT_TRUE(verdict.proves_infeasible(model, verdict.duals));
      } else {
        ASSERT_EQ(ClpSolver(model, verdict, never).solve(infinity, Lp::no_limit), LpStatus::unbounded);
      }
      const int column = random.below(model.column_count());
      model.lower[column] = random.below(3);
      model.upper[column] = model.lower[column] + random.below(3);
      simplex.set_bounds(column, model.lower[column], model.upper[column]);
      if (step % 5 == 3) {
        model.cost[column] -= 3;
        simplex.set_costs(model.cost);
      }
      if (step % 5 == 4) {
        // Any number of basic variables, dependent or not.
        Bytes basis;
        encode_basis(
            model.column_count(), model.row_count(), [&](int) { return static_cast<Place>(random.below(3)); },
            basis);
        simplex.load_basis(basis);
      }
    }
  }
  EXPECT_GT(counts[Status::optimal], 1000);
  EXPECT_GT(counts[Status::infeasible], 100);
}

TEST(Simplex, ATrialGivesTheCostOfASolveAndLeavesNoTrace) {
  const Interrupt never;
  int trials = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Milp model = random_lp(random);
    Simplex simplex(model, {}, never);
    if (simplex.solve(infinity, Lp::no_limit) != Status::optimal) continue;
    ASSERT_TRUE(simplex.prepare_trials());
    std::vector<double> values;
    simplex.read_values(values);
    for (int column = 0; column < model.column_count(); column += 5) {
      Milp child = model;
      child.upper[column] = values[column] - 0.25;
      if (simplex.places()[column] != Place::basic || child.upper[column] < model.lower[column]) continue;
      Simplex fresh(child, {}, never);
      const bool is_feasible = fresh.solve(infinity, Lp::no_limit) == Status::optimal;
      const double reached = simplex.try_bound(column, true, child.upper[column], infinity, 1000);
      ASSERT_TRUE(is_feasible ? std::abs(reached - fresh.cost()) < 1e-5 : reached == infinity) << seed;
      ++trials;
    }
    expect_certified(model, simplex);
  }
  EXPECT_GT(trials, 300);
}

TEST(Simplex, ARowOfTheTableauHasOneBasicColumn) {
  Random random(3);
  Milp model = random_lp(random);
  model.lower.assign(model.cost.size(), 0);
  model.upper.assign(model.cost.size(), 4);
  Lp lp(model);
  ASSERT_EQ(lp.solve(), LpStatus::optimal);
  std::vector<int> basic;
  for (int column = 0; column < model.column_count(); ++column) {
    if (lp.is_basic(column)) basic.push_back(column);
  }
  ASSERT_GT(basic.size(), 2);
  for (int at = 0; const std::vector<Term>& weights : lp.tableau_rows(basic)) {
    std::vector<double> sum(model.cost.size());
    for (const auto [row, weight] : weights) {
      for (const auto [column, value] : model.rows[row]) sum[column] += weight * value;
    }
    for (const int column : basic) EXPECT_NEAR(sum[column], column == basic[at] ? 1 : 0, 1e-9);
    ++at;
  }
}

}  // namespace
}  // namespace coppice
