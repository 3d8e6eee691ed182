#include <gmock/gmock.h>

#include "jobs/mip/checker.hpp"
#include "jobs/mip/domain.hpp"
#include "jobs/mip/knowledge.hpp"
#include "jobs/mip/objective.hpp"
#include "jobs/mip/path.hpp"
#include "jobs/mip/presolve/presolve.hpp"
#include "tests/io/reading.hpp"
#include "tests/jobs/mip/brute_force.hpp"

namespace coppice::test {
namespace {

using namespace mip;
using testing::HasSubstr;

TEST(Domain, PropagationAloneSolvesASmallSystem) {
  const LinearModel model = read(
      "min\n 0 a\nst\n 3 a + 2 b - 4 c <= -3\n -2 a - 3 b + c <= -4\nbounds\n a <= 2\n b <= 2\n c <= "
      "2\ngen\n a b c\nend");
  Domain domain(model, 2);
  ASSERT_TRUE(domain.propagate());
  for (const auto& [column, value] : {std::pair(0, 0), std::pair(1, 2), std::pair(2, 2)}) {
    EXPECT_EQ(std::pair(domain.lower(column), domain.upper(column)),
              (std::pair<double, double>(value, value)));
  }
}

TEST(Domain, UndoRestoresTheBoundsAfterAConflict) {
  const LinearModel model = read("min\n 0 a\nst\n 3 a + 2 b + 2 c - 4 d <= 1\nbin\n a b c d\nend");
  Domain domain(model, 1);
  ASSERT_TRUE(domain.propagate());
  EXPECT_EQ(domain.mark(), 0);
  domain.fix(0, 1);
  domain.fix(3, 0);
  EXPECT_FALSE(domain.propagate());
  domain.undo(0);
  domain.fix(1, 1);
  ASSERT_TRUE(domain.propagate());
  EXPECT_EQ(domain.lower(3), 1);
  EXPECT_FALSE(domain.is_fixed(0));
}

TEST(Domain, RowsThatChaseEachOtherDoNotHang) {
  const LinearModel model = read("min\n x\nst\n x - y >= 1\n y - x >= 1\ngen\n x y\nend");
  Domain domain(model, 2);
  EXPECT_TRUE(domain.propagate());
  EXPECT_GT(domain.lower(0), 10);
}

TEST(Domain, KeepsEveryPointUnderTheCutoff) {
  int tightened = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const LinearModel model = random_model(seed, {});
    const double cutoff = seed % 2 == 0 ? infinity : static_cast<double>(seed % 21) - 10;
    Domain domain(model, model.row_count());
    domain.set_cutoff(cutoff);
    const bool is_open = domain.propagate();
    tightened += domain.mark() > 0 ? 1 : 0;
    std::vector<double> x(model.cost.size());
    enumerate(model, x, 0, [&](const std::vector<double>& point) {
      if (!is_feasible(model, point) || model.cost_of(point) > cutoff) return;
      ASSERT_TRUE(is_open) << seed;
      for (int column = 0; column < model.column_count(); ++column) {
        ASSERT_EQ(std::clamp(point[column], domain.lower(column), domain.upper(column)), point[column])
            << seed;
      }
    });
  }
  EXPECT_GT(tightened, 500);
}

TEST(Presolve, KeepsTheOptimumAndEverySolutionMapsBack) {
  int shrunk = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    LinearModel model = random_model(seed, {});
    model.maximize = false;
    Reduced reduced(model);
    double least = infinity;
    if (presolve(reduced)) {
      LinearModel small;
      static_cast<Milp&>(small) = reduced.model;
      shrunk += small.column_count() < model.column_count() ? 1 : 0;
      std::vector<double> x(small.cost.size());
      enumerate(small, x, 0, [&](const std::vector<double>& point) {
        if (!is_feasible(small, point)) return;
        const std::vector<double> whole = reduced.postsolve.expand(point);
        ASSERT_TRUE(is_feasible(model, whole)) << seed;
        ASSERT_NEAR(model.cost_of(whole), small.cost_of(point), 1e-9) << seed;
        least = std::min(least, small.cost_of(point));
      });
    }
    ASSERT_THAT(least, testing::DoubleNear(least_cost(model), 1e-9)) << seed;
  }
  EXPECT_GT(shrunk, 1500);
}

TEST(Presolve, ShrinksABigM) {
  Reduced reduced(read("min\n 9 y - x - z\nst\n x + z - 1e9 y <= 0\nbounds\n x <= 4\n z <= 6\nbin\n y\nend"));
  ASSERT_TRUE(presolve(reduced));
  EXPECT_THAT(reduced.model.rows[0], testing::Contains(Term{0, -10}));
  EXPECT_EQ(reduced.model.row_upper[0], 0);
}

TEST(Objective, WholeCostsMakeTheCutoffAStepLower) {
  const Objective objective(read("min\n 0.5 x + 1.5 y + 0.1\ngen\n x y\nend"));
  EXPECT_NEAR(objective.cutoff(3.1), 2.6, 1e-3);
  EXPECT_GT(objective.cutoff(3.1), 2.6);
  EXPECT_NEAR(objective.cutoff(3.0), 2.6, 1e-3);
  EXPECT_DOUBLE_EQ(objective.round_up(2.2), 2.6);
  EXPECT_DOUBLE_EQ(objective.round_up(2.6 + 1e-9), 2.6);
  EXPECT_NEAR(Objective(read("min\n x + y\ngen\n x\nend")).cutoff(3), 3, 1e-5);
}

TEST(Knowledge, MergingIsIdempotentAndCommutative) {
  const Knowledge one{5, {1, 0}, 2, {{0, 3, 1.5}, {4, 1, 2}}};
  const Knowledge other{4, {0, 1}, 1, {{0, 2, 9}, {3, 1, 1}, {4, 2, 7}}};
  Knowledge forward = one;
  Knowledge backward = other;
  EXPECT_EQ(forward.merge(other), Gain::major);
  EXPECT_EQ(backward.merge(one), Gain::minor);
  EXPECT_EQ(forward.merge(one), Gain::none);
  EXPECT_EQ(encode(forward), encode(backward));
  EXPECT_EQ(encode(forward), encode(Knowledge{4, {0, 1}, 2, {{0, 3, 1.5}, {3, 1, 1}, {4, 2, 7}}}));
}

TEST(Path, BranchingsComeBackAndABinaryTakesTwoBytes) {
  const std::vector<BoundChange> changes{
      {99, true, 0}, {99, false, 1}, {7, true, -12}, {1 << 30, false, 0}, {0, true, 0.25}};
  Bytes path;
  for (const BoundChange& change : changes) append_to_path(path, change);
  Decoder decoder(path);
  for (const auto& [column, is_upper, value] : changes) {
    const BoundChange read_back = read_from_path(decoder);
    EXPECT_EQ(std::tie(read_back.column, read_back.is_upper, read_back.value),
              std::tie(column, is_upper, value));
  }
  path.clear();
  append_to_path(path, changes[0]);
  EXPECT_EQ(path.size(), 2);
}

TEST(Path, CompactionKeepsTheLastChangeOfEachBoundInOrder) {
  Bytes path;
  for (int step = 0; step < 100; ++step) {
    append_to_path(path, {step % 2, false, 1.0 * step});
    append_to_path(path, {0, true, 1000.0 - step});
  }
  Bytes wanted;
  for (const BoundChange& change : {BoundChange{0, false, 98}, {1, false, 99}, {0, true, 901}})
    append_to_path(wanted, change);
  compact_path(path);
  EXPECT_EQ(path, wanted);
}

TEST(Checker, NamesEachKindOfViolation) {
  const LinearModel model = read(
      "min\n n + s + u + z\nst\n cap: 2 n <= 864197533\n gate: z = 1 -> u <= 1\nbounds\n 2 <= s <= 5\ngen\n "
      "n\nbin\n z\n"
      "semi\n s\nsos\n S1:: s:1 u:2\nend");
  const auto fault = [&](std::array<double, 4> point) {
    return find_violation(model, point).value_or("none");
  };
  EXPECT_EQ(fault({432098766, 0, 7, 0}), "none");
  EXPECT_THAT(fault({432098767, 0, 0, 0}), HasSubstr("row 'cap' is 864197534"));
  EXPECT_THAT(fault({1 + 1e-9, 0, 0, 0}), HasSubstr("column 'n' cannot be"));
  EXPECT_THAT(fault({0, NAN, 0, 0}), HasSubstr("column 's' cannot be"));
  EXPECT_THAT(fault({0, 1, 0, 0}), HasSubstr("column 's' is 1, outside [2, 5]"));
  EXPECT_THAT(fault({0, 0, 7, 1}), HasSubstr("row 'gate'"));
  EXPECT_THAT(fault({0, 2, 1, 0}), HasSubstr("'s' and 'u' of an SOS1"));
}

}  // namespace
}  // namespace coppice::test
