#include <gmock/gmock.h>

#include <bit>

#include "tests/jobs/reliability/networks.hpp"

namespace coppice::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

template <class Cell>
std::vector<Cell> column(const io::Result& result, const char* key, const char* name) {
  const auto* table = result.find<io::Table>(key);
  if (table == nullptr) return {};
  return std::get<std::vector<Cell>>(
      std::ranges::find(table->columns, name, &io::Table::Column::name)->cells);
}

TEST(Polynomial, OfTheBridgeIsThePublishedOne) {
  const io::Result result =
      reliability_of("1 2\n1 3\n2 3\n2 4\n3 4\n", {{"polynomial", "true"}, {"terminal", "1\n4"}}).finish();
  EXPECT_THAT(column<std::string>(result, "polynomial", "count"), ElementsAre("0", "0", "2", "8", "5", "1"));
  EXPECT_THAT(column<std::string>(result, "polynomial", "coefficient"),
              ElementsAre("0", "0", "2", "2", "-5", "2"));
  EXPECT_EQ(result.find<double>("reliability"), nullptr);
}

TEST(Polynomial, CountsTheSpanningTreesOfAGridInSeveralWords) {
  // OEIS A007341, and the ways in which two of the 144 links cut off a corner.
  const auto counts = column<std::string>(reliability_of(grid(9, 9), {{"polynomial", "true"}}).finish(2),
                                          "polynomial", "count");
  ASSERT_EQ(counts.size(), 145);
  EXPECT_EQ(counts[79], "0");
  EXPECT_EQ(counts[80], "8326627661691818545121844900397056");
  EXPECT_EQ(counts[142], std::to_string((144 * 143 / 2) - 4));
}

TEST(Polynomial, AgreesWithEnumeration) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const SmallNetwork network(seed, false);
    std::vector<int> counts(network.links.size() + 1);
    for (unsigned up = 0; up < 1U << network.links.size(); ++up) {
      counts[std::popcount(up)] += network.works(up, (1U << network.nodes.size()) - 1) ? 1 : 0;
    }
    std::vector<std::string> wanted(counts.size());
    std::ranges::transform(counts, wanted.begin(), [](int count) { return std::to_string(count); });
    const io::Result result =
        reliability_of(network.csv(), with(network.settings, {{"polynomial", "true"}})).finish();
    ASSERT_EQ(column<std::string>(result, "polynomial", "count"), wanted) << network.csv();
  }
}

TEST(Importance, IsTheDifferenceThatALinkMakesAndIsRanked) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const SmallNetwork network(seed, seed % 2 == 0);
    const io::Result result =
        reliability_of(network.csv(), with(network.settings, {{"importance", "true"}})).finish();
    const auto links = column<double>(result, "importance", "link");
    const auto importance = column<double>(result, "importance", "importance");
    ASSERT_EQ(links.size(), network.links.size());
    ASSERT_TRUE(std::ranges::is_sorted(importance, std::greater()));
    for (std::size_t row = 0; row < links.size(); ++row) {
      SmallNetwork changed = network;
      double& p = changed.links[static_cast<std::size_t>(links[row]) - 1].p;
      p = 1;
      const double with_link = changed.reliability();
      p = 0;
      ASSERT_NEAR(importance[row], with_link - changed.reliability(), 1e-13) << seed;
    }
  }
}

TEST(Importance, AddsUpToTheSlopeOfTheCurveOnManyShards) {
  const io::Result result =
      reliability_of(grid(11, 11), {{"p", "0.9"}, {"importance", "true"}, {"curve", "0.89999:0.90001:2"}})
          .finish(3);
  const auto curve = column<double>(result, "curve", "reliability");
  double sum = 0;
  for (const double importance : column<double>(result, "importance", "importance")) sum += importance;
  EXPECT_NEAR(sum, (curve.at(1) - curve.at(0)) / 2e-5, 1e-7);
}

TEST(Curve, AgreesWithSingleRunsAndLeavesALinksOwnProbability) {
  const std::string text = grid(5, 4) + "1 20 0.3\n20 21\n";
  const Settings question{{"terminal", "2\n21"}, {"node-p", "0.95"}};
  const io::Result result = reliability_of(text, with(question, {{"curve", "0:1:11"}})).finish();
  const auto points = column<double>(result, "curve", "p");
  ASSERT_THAT(points, ElementsAre(0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1));
  for (std::size_t row = 0; row < points.size(); ++row) {
    const io::Result single =
        reliability_of(text, with(question, {{"p", io::format_number(points[row])}})).finish();
    EXPECT_NEAR(column<double>(result, "curve", "reliability")[row], number(single, "reliability"), 1e-15);
  }
}

TEST(Reliability, RefusesQuestionsThatMakeNoSense) {
  for (const auto& [settings, message] : std::vector<std::pair<Settings, std::string>>{
           {{}, "line 2: this link has no probability; give --p"},
           {{{"p", "1"}, {"terminal", "alfa"}}, "there is no node 'alfa'; did you mean 'alpha'?"},
           {{{"p", "1"}, {"method", "bdd"}},
            "--method 'bdd' is not one of auto, backtrack, frontier, sample"},
           {{{"p", "1"}, {"measure", "operative"}, {"terminal", "beta"}}, "takes no --terminal"},
           {{{"curve", "0:2:5"}}, "--curve needs two probabilities"},
           {{{"curve", "0:1:5"}, {"method", "sample"}}, "need --method frontier or auto"},
           {{{"polynomial", "true"}, {"node-p", "0.9"}}, "no node may fail"}}) {
    const SimulatedJob job = reliability_of("alpha beta 0.5\nbeta gamma\n", settings);
    EXPECT_THAT([&] { return job.load(); }, testing::ThrowsMessage<io::InputError>(HasSubstr(message)));
  }
}

TEST(Reliability, TheCheckRefusesAWrongValue) {
  for (const auto& [side, error] : {std::pair(3, 1e-9), std::pair(6, 0.3)}) {
    const SimulatedJob job = reliability_of(grid(side, side), {{"p", "0.9"}});
    io::Result result = job.finish();
    const double wrong = number(result, "reliability") - error;
    result.set("reliability", wrong);
    EXPECT_THAT(job.load()->check(result), testing::Optional(HasSubstr("do not agree")));
    for (const char* key : {"lower", "upper"}) result.set(key, wrong);
    result.set("unreliability", 1 - wrong);
    EXPECT_THAT(job.load()->check(result), testing::Optional(HasSubstr("the reliability is between")));
  }
}

}  // namespace
}  // namespace coppice::test
