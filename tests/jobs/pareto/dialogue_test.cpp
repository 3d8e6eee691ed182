// Zionts's example, and --ask.

#include "tests/jobs/pareto/fronts.hpp"

namespace coppice::test::fronts {
namespace {

std::string zionts(const std::string& side = "9.375", const std::string& rest = "Generals\n x1 x2\n") {
  return "Maximize\n x1 + x2\nSubject To\n a: 3 x1 + x2 <= " + side + "\n b: x1 + 3 x2 <= " + side + "\n" +
         rest + "End\n";
}

SimulatedJob asked(const std::string& model, Settings settings) {
  settings.insert({{"objective", "x1,x2"}, {"ask", "true"}});
  return job_of("pareto", model, settings);
}

Points points_of(const io::Result& result) { return listed<Point>(result, "points"); }

double share(const io::Result& result, const char* end, std::size_t objective = 0) {
  return result.at<io::Table>("region").at<double>(end, objective);
}

TEST(Zionts, ThreeOutcomesShareTheWeightsInThirds) {
  const io::Result result =
      job_of("pareto", zionts(), {{"objective", "x1,x2"}, {"supported", "true"}}).finish();
  EXPECT_EQ(points_of(result), (Points{{3, 0}, {2, 2}, {0, 3}}));
  const Points weights = listed<Point>(result, "weights");
  for (int at = 0; at < 3; ++at) EXPECT_NEAR(weights.at(at)[0], (5 - 2 * at) / 6.0, 1e-12);
  EXPECT_EQ(job_of("solve", "Maximize\n 0 x1" + zionts().substr(17), {{"all-optima", "true"}})
                .finish()
                .at<std::int64_t>("count"),
            11);
}

TEST(Zionts, TheRelaxationHasOneVertexFromAQuarterToThreeQuarters) {
  const io::Result result = asked(zionts("9.375", ""), {{"weights", "7,3"}}).finish();
  EXPECT_EQ(points_of(result), (Points{{75.0 / 32, 75.0 / 32}}));
  EXPECT_NEAR(share(result, "high"), 0.75, 1e-12);
  EXPECT_GE(share(result, "low"), 0.25 - 1e-12);
  // Table 1: what a unit of slack in the first row takes from the two objectives.
  const std::string tighter =
      "Maximize\n x1 + x2\nSubject To\n 3 x1 + x2 <= 6.375\n x1 + 3 x2 <= 9.375\nEnd\n";
  EXPECT_EQ(points_of(asked(tighter, {{"weights", "1,1"}}).finish()),
            (Points{{75.0 / 32 - 1.125, 75.0 / 32 + 0.375}}));
}

TEST(Zionts, WeightsThatFitTheRelaxationNeedNotFindTheIntegerOptimum) {
  const io::Result result = asked(zionts(), {{"weights", "0.7,0.3"}}).finish();
  EXPECT_EQ(result.status(), "optimal");
  EXPECT_EQ(points_of(result), (Points{{3, 0}}));
  EXPECT_NEAR(share(result, "low"), 2.0 / 3, 1e-12);
  EXPECT_EQ(points_of(asked(zionts(), {{"weights", "0.3,0.7"}}).finish()), (Points{{0, 3}}));
}

TEST(Zionts, WithSmallerSidesNothingIsAsked) {
  const io::Result result = asked(zionts("8.97"), {}).finish();
  EXPECT_EQ(points_of(result), (Points{{2, 2}}));
  EXPECT_EQ(result.at<std::int64_t>("questions"), 0);
}

TEST(Zionts, TheNodesOfHisTree) {
  const std::vector<std::pair<std::string, Points>> nodes{
      {"x1 <= 2", {{2, 59.0 / 24}}},       {"x1 >= 3", {{3, 0.375}}},
      {"x1 >= 3\n x2 <= 0", {{3.125, 0}}}, {"x1 >= 3\n x2 >= 1", {}},
      {"x1 = 3\n x2 <= 0", {{3, 0}}},      {"x1 >= 4\n x2 <= 0", {}},
      {"x1 <= 2\n x2 <= 2", {{2, 2}}},     {"x1 <= 2\n x2 >= 3", {{0.375, 3}}}};
  for (const auto& [rows, expected] : nodes) {
    const Points found = points_of(asked(zionts("9.375", rows + "\n"), {{"weights", "7,3"}}).finish());
    ASSERT_EQ(found.size(), expected.size()) << rows;
    for (const Point& point : found)
      EXPECT_THAT(point, ::testing::Pointwise(::testing::DoubleNear(1e-12), expected.front())) << rows;
  }
}

TEST(Zionts, HisTwoComparisonsGiveHisRegion) {
  SimulatedJob job = asked(zionts(), {});
  job.attachments["answers"] = file_of("3 3/8 > 2 59/24\n2 59/24 > 3 0\n", "answers");
  const io::Result result = job.finish();
  EXPECT_EQ(points_of(result), (Points{{3, 0}}));
  EXPECT_NEAR(share(result, "low"), 25.0 / 37, 1e-12);
  EXPECT_NEAR(share(result, "high"), 59.0 / 83, 1e-12);
}

TEST(Zionts, AnEfficientPointMayBeBestForNoWeights) {
  const std::string knapsack = "3 2\n1\n1 0 3\n1 1 1\n1 3 0\n";
  EXPECT_EQ(points_of(job_of("pareto", knapsack).finish()), (Points{{3, 0}, {1, 1}, {0, 3}}));
  EXPECT_EQ(points_of(job_of("pareto", knapsack, {{"supported", "true"}}).finish()),
            (Points{{3, 0}, {0, 3}}));
}

TEST(ParetoDialogue, AnswersThatContradictEachOtherAreRefused) {
  SimulatedJob job = asked(zionts(), {});
  job.attachments["answers"] = file_of("3 0 > 2 2\n0 3 > 2 2\n", "answers");
  EXPECT_THAT([&] { std::ignore = job.load(); },
              ::testing::ThrowsMessage<io::InputError>(::testing::HasSubstr("answers: line 2")));
}

TEST(ParetoDialogue, HiddenWeightsGetTheirOptimumAndStayInTheRegion) {
  std::int64_t questions = 0;
  for (std::uint64_t seed = 0; seed < 90 * effort(); ++seed) {
    const int size = 2 + static_cast<int>(seed % 3);
    const Case made = seed % 2 == 0 ? general_case(seed, size) : binary_case(seed, size, 10);
    Random random(seed);
    Point hidden;
    std::string list;
    for (int at = 0; at < size; ++at)
      list += (at == 0 ? "" : ",") + io::format_number(hidden.emplace_back(random.between(1, 9)));
    const io::Result result = made.job({{"ask", "true"}, {"weights", list}}).finish(2);
    EXPECT_EQ(least_weighted(hidden, Case::found(result)), least_weighted(hidden, made.front())) << seed;
    for (int at = 0; at < size; ++at) {
      const double own = hidden[at] / std::accumulate(hidden.begin(), hidden.end(), 0.0);
      EXPECT_LE(share(result, "low", at), own + 1e-12) << seed;
      EXPECT_GE(share(result, "high", at), own - 1e-12) << seed;
    }
    questions += result.at<std::int64_t>("questions");
  }
  EXPECT_GT(questions, 90);
}

}  // namespace
}  // namespace coppice::test::fronts
