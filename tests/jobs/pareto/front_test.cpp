#include "tests/jobs/pareto/fronts.hpp"

namespace coppice::test::fronts {
namespace {

using ::testing::HasSubstr;
using ::testing::IsSubsetOf;

TEST(Pareto, FrontsOfGeneralModelsAgreeWithEnumeration) {
  for (std::uint64_t seed = 0; seed < 120 * effort(); ++seed) {
    const Case made = general_case(seed, 2 + static_cast<int>(seed % 5 / 2));
    const Points front = made.front();
    const io::Result result = made.job().finish(1 + static_cast<int>(seed % 3));
    EXPECT_EQ(Case::found(result), front) << seed;
    EXPECT_EQ(result.status(), front.empty() ? "infeasible" : "exact") << seed;
  }
}

TEST(Pareto, FrontsOfBinaryModelsAgreeWithEnumeration) {
  for (std::uint64_t seed = 0; seed < 200 * effort(); ++seed) {
    const Case made = binary_case(seed, 2 + static_cast<int>(seed % 3), 1 + static_cast<int>(seed % 17));
    const Points front = made.front();
    EXPECT_EQ(Case::found(made.job().finish(1 + static_cast<int>(seed % 2))), front) << seed;
    if (front.size() > 25) continue;
    EXPECT_EQ(Case::found(made.job({{"method", "solve"}}).finish(3)), front) << seed;
  }
}

TEST(Pareto, WhatAStoppedRunLacksLiesInItsBoxes) {
  int stops = 0;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const int objectives = 2 + static_cast<int>(seed % 4 / 2);
    const Case made = seed % 2 == 0 ? general_case(seed, objectives) : binary_case(seed, objectives, 16);
    const Points front = made.front();
    MemorySink sink;
    for (int sitting = 0;; ++sitting, ++stops) {
      ASSERT_LT(sitting, 1000);
      const io::Result result = made.job().sit(
          {.ranks = 1 + sitting % 3, .settings = {.threads = 1, .node_limit = 3}, .slice_nodes = 2}, sink);
      const Points found = Case::found(result);
      if (result.status() != "stopped") {
        EXPECT_EQ(found, front) << seed;
        break;
      }
      const Points corners = listed<Point>(result, "boxes");
      for (const Point& point : front) {
        const auto holds = [&](const Point& corner) {
          return std::ranges::equal(point, Case::flipped(corner), std::less_equal());
        };
        EXPECT_TRUE(std::ranges::count(found, point) == 1 || std::ranges::any_of(corners, holds)) << seed;
      }
    }
  }
  EXPECT_GT(stops, 12);
}

TEST(Pareto, ARunCanStopAmidTheManyPointsOfOneSlab) {
  Random random(1);
  LinearModel model;
  for (int item = 0; item < 8; ++item) model.add_column(0, 0, 1, true);
  Case made{model, Points(7, Point(8))};
  for (Point& costs : made.objectives) std::ranges::generate(costs, [&] { return random.between(1, 300); });
  const Points front = made.front();
  MemorySink sink;
  const io::Result first = made.job().sit({.ranks = 1, .settings = {.threads = 1, .node_limit = 1}}, sink);
  EXPECT_EQ(first.status(), "stopped");
  EXPECT_LT(Case::found(first).size(), front.size());
  EXPECT_EQ(Case::found(made.job().sit({.ranks = 2, .settings = {.threads = 1}}, sink)), front);
}

TEST(Pareto, ManyItemsThatChangeNothingDoNotExhaustTheStack) {
  std::string text = "100002 2\n1\n1 2 1\n1 1 2\n";
  for (int item = 0; item < 100'000; ++item) text += "0 0 0\n";
  EXPECT_EQ(listed<Point>(job_of("pareto", text).finish(), "points"), (Points{{2, 1}, {1, 2}}));
}

TEST(Pareto, ValuesWithTooManyDigitsEndTheRun) {
  const auto with_x = [](const std::string& x) {
    const std::string model =
        "Maximize\n a: 10000000001 x + y\nSubject To\n y <= 2\nBounds\n x = " + x + "\nGenerals\n x y\nEnd\n";
    return job_of("pareto", model, {{"objective", "a,min:y"}}).finish();
  };
  EXPECT_EQ(listed<Point>(with_x("9000"), "points"),
            (Points{{90'000'000'009'002, 2}, {90'000'000'009'001, 1}, {90'000'000'009'000, 0}}));
  const io::Result result = with_x("10000000");
  EXPECT_EQ(result.status(), "stopped");
  EXPECT_THAT(result.at<std::string>("note"), HasSubstr("'a' have too many digits"));
}

TEST(Pareto, ANameThatStandsAloneMayHoldAComma) {
  const std::string model = "NAME\nROWS\n N a,b\nCOLUMNS\n x a,b 1\nBOUNDS\n BV b x\nENDATA\n";
  EXPECT_THAT(refusal_of("pareto", model, {{"objective", "max:a,b"}}), HasSubstr("has one objective"));
}

TEST(Pareto, OneObjectiveMayBeContinuous) {
  const std::string model =
      "Minimize\n fuel: 1.5 burn\nSubject To\n trucks: n >= 0\n load: 3 burn + 2 n >= 7\n"
      "Bounds\n n <= 9\nGenerals\n n\nEnd\n";
  EXPECT_EQ(listed<Point>(job_of("pareto", model, {{"objective", "trucks,fuel"}}).finish(), "points").size(),
            5);
  const Points points = listed<Point>(job_of("pareto", model, {{"objective", "fuel,n"}}).finish(2), "points");
  ASSERT_EQ(points.size(), 5);
  for (const Point& point : points) EXPECT_NEAR(point[0], std::max(0.0, 3.5 - point[1]), 1e-9);
  EXPECT_THAT(refusal_of("pareto", model, {{"objective", "fuel,load"}}), HasSubstr("use --supported"));
}

TEST(Pareto, TheSupportedPointsAreTheCornersOfTheHull) {
  for (std::uint64_t seed = 0; seed < 100 * effort(); ++seed) {
    const Case made = seed % 2 == 0 ? general_case(seed, 2) : binary_case(seed, 2, 12);
    Points hull;
    for (const Point& c : made.front()) {
      for (; hull.size() > 1; hull.pop_back()) {
        const Point& a = hull[hull.size() - 2];
        const Point& b = hull.back();
        if ((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])) break;
      }
      hull.push_back(c);
    }
    EXPECT_EQ(Case::found(made.job({{"supported", "true"}}).finish(2)), hull) << seed;
  }
}

TEST(Pareto, TheSupportedPointsOfMoreObjectivesServeAllWeightsAndEachIsNeeded) {
  for (std::uint64_t seed = 0; seed < 40 * effort(); ++seed) {
    const int size = 3 + static_cast<int>(seed % 2);
    const Case made = binary_case(seed, size, 8);
    const Points front = made.front();
    const io::Result result = made.job({{"supported", "true"}}).finish(2);
    const Points found = Case::found(result);
    EXPECT_THAT(found, IsSubsetOf(front)) << seed;
    Random random(seed);
    for (int draw = 0; draw < 300; ++draw) {
      Point weights(size);
      for (double& weight : weights) weight = std::pow(random.between(0, 12), 3);
      EXPECT_EQ(least_weighted(weights, found), least_weighted(weights, front)) << seed;
    }
    const Points weights = listed<Point>(result, "weights");
    for (std::size_t at = 0; at < found.size(); ++at) {
      Points others = front;
      std::erase(others, found[at]);
      EXPECT_LT(weighted(weights[at], found[at]), least_weighted(weights[at], others)) << seed;
    }
  }
}

TEST(Pareto, AnObjectiveWithoutEndIsNamed) {
  const std::string model = "Maximize\n a: x\nSubject To\n b: y >= 0\n c: x <= 4\nGenerals\n x y\nEnd\n";
  for (const char* mode : {"quiet", "supported", "ask"}) {
    const io::Result result = job_of("pareto", model, {{"objective", "a,b"}, {mode, "true"}}).finish();
    EXPECT_EQ(result.status(), "unbounded");
    EXPECT_THAT(result.at<std::string>("note"), HasSubstr("'b' can improve"));
  }
}

TEST(Pareto, ThreeFormatsOfOneKnapsack) {
  const Points front{{9, 5}, {7, 8}, {6, 9}};
  const std::string mobkp = "3 2\n5\n2 5 2\n3 4 3\n2 2 6\n";
  for (const std::string& text : std::vector<std::string>{
           mobkp, mobkp + "2\n1 1\n99 99\n", "# N\n3\n# P\n2\n# K\n1\n\n5\n4\n2\n\n2\n3\n6\n\n2\n3\n2\n\n5\n",
           "NAME\nOBJSENSE\n MAX\nROWS\n N one\n L room\n N two\nCOLUMNS\n a one 5 two 2\n a room 2\n"
           " b one 4 two 3\n b room 3\n c one 2 two 6\n c room 2\nRHS\n r room 5\n"
           "BOUNDS\n BV b a\n BV b b\n BV b c\nENDATA\n"})
    EXPECT_EQ(listed<Point>(job_of("pareto", text).finish(), "points"), front) << text;
}

TEST(Pareto, Refusals) {
  const std::string model = "Maximize\n a: x\nSubject To\n b: x + y <= 3\nGenerals\n x y\nEnd\n";
  EXPECT_THAT(refusal_of("pareto", model), HasSubstr("has one objective"));
  EXPECT_THAT(refusal_of("pareto", model, {{"objective", "a,z"}}), HasSubstr("'z'"));
  EXPECT_THAT(refusal_of("pareto", model, {{"objective", "a,min:a"}}), HasSubstr("twice"));
  EXPECT_THAT(refusal_of("pareto", "3 2\n5\n2 5 2\n3 4\n2 2 6 1 1\n"), HasSubstr("line 4: expected item 2"));
  EXPECT_THAT(refusal_of("pareto", "2 2\n5\n2 5 2\n3 4 3\n2 2 6\n"), HasSubstr("line 5"));
}

TEST(Pareto, TheCheckerFindsFalsePoints) {
  const SimulatedJob job = job_of("pareto", "3 2\n5\n2 5 2\n3 4 3\n2 2 6\n");
  const io::Result result = job.finish();
  const auto fault = [&](const io::Result& changed) { return job.load()->fault_in(changed).value_or(""); };
  const auto with_point = [&](const Point& point, const io::NamedValues& solution) {
    return with_cell(with_cell(result, "points", "values", 0, point), "solutions", "solution", 0,
                     io::Table::List(solution));
  };
  EXPECT_THAT(fault(with_cell(result, "points", "values", 0, Point{10, 5})), HasSubstr("another value"));
  EXPECT_THAT(fault(with_point({11, 11}, {{"x1", "x2", "x3"}, {1, 1, 1}})), HasSubstr("weight1"));
  EXPECT_THAT(fault(with_point({5, 2}, {{"x1"}, {1}})), HasSubstr("dominates"));
}

}  // namespace
}  // namespace coppice::test::fronts
