// The examples of Wolsey's paper, and some that show its limits.

#include "tests/jobs/cutstock/cutting.hpp"

namespace coppice::test::cutting {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

/// A row over 0-1 variables. A point is a set of bits.
struct Knapsack {
  std::vector<int> weights;
  int side = 0;

  [[nodiscard]] unsigned points() const { return 1U << weights.size(); }
  [[nodiscard]] bool allows(unsigned point) const {
    int sum = 0;
    for (int at = 0; at < count_of(weights); ++at) sum += (point >> at) % 2 == 1 ? weights[at] : 0;
    return sum <= side;
  }
  [[nodiscard]] std::vector<unsigned> solutions() const {
    std::vector<unsigned> all;
    for (unsigned point = 0; point < points(); ++point) {
      if (allows(point)) all.push_back(point);
    }
    return all;
  }
  [[nodiscard]] bool is_self_dual() const {
    return 2 * solutions().size() == points() &&
           std::ranges::none_of(solutions(), [&](unsigned point) { return allows(points() - 1 - point); });
  }
};

const Knapsack papers_row{{6, 5, 4, 4, 2}, 10};
const Stock papers_stock{6, {5, 3, 2}, {4, 3, 8}};

std::string price_of(unsigned point) {
  std::string sum;
  for (int at = 0; point >> at != 0; ++at) sum += (point >> at) % 2 == 1 ? " + p" + std::to_string(at) : "";
  return sum;
}

std::vector<double> values_in(const io::Result& result, const std::string& letter, int first, int last) {
  const auto& solution = result.at<io::NamedValues>("solution");
  std::vector<double> values;
  for (int at = first; at <= last; ++at) {
    const auto found = std::ranges::find(solution.names, letter + std::to_string(at));
    values.push_back(found == solution.names.end() ? 0 : solution.values[found - solution.names.begin()]);
  }
  return values;
}

/// (R0): the least side of a row with the same solutions.
double least_side(const Knapsack& row, bool is_whole) {
  std::string text = "Minimize\n side\nSubject To\n";
  for (unsigned point = 1; point < row.points(); ++point)
    text += price_of(point) + (row.allows(point) ? " - side <= 0\n" : " - side >= 1\n");
  if (is_whole) text += "General\n side" + io::replace_all(price_of(row.points() - 1), " +", "") + "\n";
  return optimum_of("solve", text + "End\n");
}

/// (R5), the dual of the covering problem (R6).
double covering_value(const Knapsack& row) {
  std::string text = "Maximize\n" + price_of(row.points() - 1) + "\nSubject To\n";
  for (const unsigned point : row.solutions()) text += point == 0 ? "" : price_of(point) + " <= 1\n";
  return optimum_of("solve", text + "End\n");
}

/// Over the valid inequalities of Theorem 2.2 with the side 1.
io::Result maximised_over_gamma(const Knapsack& row, const std::string& objective) {
  const auto theta = [](int stage, int room) {
    return " t" + std::to_string(stage) + "_" + std::to_string(room);
  };
  std::string text =
      "Maximize\n" + objective + "\nSubject To\n" + theta(count_of(row.weights), row.side) + " <= 1\n";
  for (int stage = 0; stage < count_of(row.weights); ++stage) {
    for (int room = 0; room <= row.side; ++room) {
      text += theta(stage + 1, room) + " -" + theta(stage, room) + " >= 0\n";
      if (const int rest = room - row.weights[stage]; rest >= 0)
        text +=
            theta(stage + 1, room) + " -" + theta(stage, rest) + " - p" + std::to_string(stage) + " >= 0\n";
    }
  }
  return job_of("solve", text + "End\n").finish();
}

TEST(CutstockKnown, ThePapersStockNeedsNineBars) {
  EXPECT_NEAR(lp_bound(papers_stock), 49.0 / 6, 1e-12);
  for (const char* method : {"patterns", "arc-flow"}) {
    const io::Result result = job_of("cutstock", text_of(papers_stock), {{"method", method}}).finish();
    EXPECT_EQ(result.status(), "optimal");
    EXPECT_EQ(number(result, "objective"), 9);
    EXPECT_EQ(number(result, "waste"), 9);
    EXPECT_DOUBLE_EQ(number(result, "price_bound"), 49.0 / 6);
  }
}

TEST(CutstockKnown, ThePapersRowsAreGeneratedByGeneralIntegerPricing) {
  const std::string first =
      "Maximize\n 8 t2 + 3 t3 + 4 t5\nSubject To\n t1 + t2 - t3 <= 0\n 2 t3 - t6 <= 0\n t1 + t5 - t6 <= 0\n "
      "t6 <= 1\n";
  const io::Result restricted = job_of("solve", first + "End\n").finish();
  EXPECT_COST(number(restricted, "objective"), 9.5);
  EXPECT_THAT(values_in(restricted, "t", 1, 6), Pointwise(DoubleNear(1e-9), {0., .5, .5, 0., 1., 1.}));

  const cutstock::Remainder left(papers_stock, {});
  const cutstock::Caps caps;
  const Pace pace;
  int fineness = cutstock::Pricer::coarsest;
  std::vector<double> table;
  const auto [prices, patterns] =
      cutstock::Pricer(left, caps, fineness, pace, table).price(std::array{1., .5, .5});
  EXPECT_EQ(patterns, std::vector<Pattern>(1, Pattern(1, {2, 3})));
  EXPECT_EQ(2 * prices.limit, 3 * prices.of_kind[0]);

  const io::Result last = job_of("solve", first + " 2 t2 - t4 <= 0\n t2 + t4 - t6 <= 0\nEnd\n").finish();
  EXPECT_COST(number(last, "objective"), 49.0 / 6);
  EXPECT_THAT(values_in(last, "t", 1, 6), Pointwise(DoubleNear(1e-9), {0., 1. / 3, .5, 2. / 3, 1., 1.}));
}

TEST(CutstockKnown, ThePapersRowHasALeastEquivalent) {
  EXPECT_EQ(papers_row.solutions().size(), 16);
  EXPECT_TRUE(papers_row.is_self_dual());
  EXPECT_EQ((Knapsack{{2, 2, 1, 1, 1}, 3}).solutions(), papers_row.solutions());
  EXPECT_COST(least_side(papers_row, false), 3.0);
}

TEST(CutstockKnown, ThePapersRowIsCoveredBySevenThirds) {
  EXPECT_COST(covering_value(papers_row), 7.0 / 3);
  EXPECT_COST(number(maximised_over_gamma(papers_row, price_of(31)), "objective"), 7.0 / 3);
  EXPECT_NEAR(lp_bound({10, {6, 5, 4, 2}, {1, 1, 2, 1}}), 7.0 / 3, 1e-12);
  const std::vector<unsigned> cover{0b00101, 0b00110, 0b01001, 0b01010, 0b10001, 0b10010, 0b11100};
  EXPECT_THAT(cover, ::testing::IsSubsetOf(papers_row.solutions()));
  for (int item = 0; item < 5; ++item)
    EXPECT_EQ(std::ranges::count_if(cover, [&](unsigned point) { return (point >> item) % 2 == 1; }), 3);
}

TEST(CutstockKnown, GammaSeparatesAPointThatSatisfiesTheRow) {
  const io::Result cut = maximised_over_gamma(papers_row, "0.5 p0 + 0.5 p1 + 0.5 p2 + 0.5 p3 + 0.25 p4");
  EXPECT_COST(number(cut, "objective"), 13.0 / 12);
  EXPECT_THAT(values_in(cut, "p", 0, 4),
              Pointwise(DoubleNear(1e-9), {2. / 3, 2. / 3, 1. / 3, 1. / 3, 1. / 3}));
}

TEST(CutstockKnown, TheLeastEquivalentMayBeFractional) {
  const Knapsack row{{29, 25, 19, 15, 12, 8, 8, 3, 3}, 60};
  EXPECT_TRUE(row.is_self_dual());
  EXPECT_COST(least_side(row, false), 30.0);
  EXPECT_COST(least_side(row, true), 31.0);
  EXPECT_EQ((Knapsack{{15, 13, 10, 8, 6, 4, 4, 2, 1}, 31}).solutions(), row.solutions());
}

TEST(CutstockKnown, ARowThatIsNotSelfDualMayBeCoveredByTwo) {
  const Knapsack row{{2, 1, 1}, 2};
  EXPECT_FALSE(row.is_self_dual());
  EXPECT_COST(covering_value(row), 2.0);
}

TEST(CutstockKnown, PatternsHaveNoMorePiecesThanAreWanted) {
  const Stock stock{132, {44, 33, 12}, {2, 3, 6}};  // with any number of pieces, the LP needs 259/132 bars
  EXPECT_GT(lp_bound(stock), 2);
  for (const char* method : {"patterns", "arc-flow"})
    EXPECT_EQ(optimum_of("cutstock", text_of(stock), {{"method", method}}), 3);
}

}  // namespace
}  // namespace coppice::test::cutting
