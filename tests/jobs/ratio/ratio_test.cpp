#include "jobs/mip/solver.hpp"
#include "tests/jobs/optimum.hpp"
#include "tests/jobs/ratio/models.hpp"

namespace coppice::ratio::test {
namespace {

using coppice::test::job_of;
using coppice::test::number;
using coppice::test::refusal_of;
using coppice::test::Settings;
using testing::HasSubstr;

std::string small(const std::string& top, const std::string& bottom, const std::string& rest) {
  return "Maximize\n " + top + "\nSubject To\n d: " + bottom + " >= -inf\n" + rest + "\nEnd\n";
}

std::string exact_of(const io::Result& result) {
  const auto* text = result.find<std::string>("objective_exact");
  return text != nullptr ? *text : result.status();
}

class RatioMethod : public testing::TestWithParam<const char*> {
 protected:
  static coppice::test::SimulatedJob job(const std::string& text, Settings settings = {}) {
    settings["method"] = GetParam();
    return job_of("ratio", text, settings);
  }
  static io::Result solved(const std::string& text, const Settings& settings = {}) {
    return job(text, settings).finish();
  }
};

INSTANTIATE_TEST_SUITE_P(Ratio, RatioMethod, testing::Values("dinkelbach", "charnes-cooper"));

TEST_P(RatioMethod, SolvesTheExamplesOfTheCard) {
  const io::Result result = solved(fixture);
  EXPECT_EQ(result.status(), "optimal");
  EXPECT_EQ(exact_of(result), "15/8");
  EXPECT_EQ(result.at<std::string>("method"), GetParam());
  EXPECT_NEAR(number(result, "relaxation"), 131.0 / 65, 1e-12);
  EXPECT_EQ(result.at<io::NamedValues>("solution"), (io::NamedValues{{"x1", "x2"}, {2, 2}}));
  EXPECT_EQ(exact_of(solved(io::replace_all(fixture, "Generals", " x1 + x2 <= 3\nGenerals"))), "13/7");
  EXPECT_EQ(exact_of(solved(small("2 x + 0 y", "y + 1", "2 x + y <= 5\n 2 x + 3 y <= 5\nGenerals\n x y"))),
            "4");
  EXPECT_EQ(exact_of(solved(small("x", "0 x + 1", "x <= 1\nGenerals\n x"))), "1");
}

TEST_P(RatioMethod, TakesRowsColumnsAndASense) {
  EXPECT_EQ(exact_of(solved(fixture, {{"sense", "min"}})), "1/4");
  EXPECT_EQ(exact_of(solved(fixture, {{"numerator", "d"}, {"denominator", "objective"}})), "4");
  EXPECT_EQ(exact_of(solved(fixture, {{"numerator", "x2"}})), "2/7");
  const std::string mps =
      "NAME\nROWS\n N cost\n N hours\n G need\nCOLUMNS\n M 'MARKER' 'INTORG'\n x cost 0.3 hours 0.2\n x need "
      "1\n"
      " M 'MARKER' 'INTEND'\nRHS\n R cost -1 hours -0.1\n R need 2\nBOUNDS\n UP B x 9\nENDATA\n";
  EXPECT_EQ(exact_of(solved(mps)), "37/19");
}

TEST_P(RatioMethod, ShowsWhereTheDenominatorIsZero) {
  const std::string text = small("x + 1", "2 x - 6", "x <= 5\nGenerals\n x");
  const io::Result result = solved(text);
  EXPECT_EQ(result.status(), "undefined");
  EXPECT_EQ(result.at<io::NamedValues>("witness"), (io::NamedValues{{"x"}, {3}}));
  EXPECT_EQ(exact_of(solved(text, {{"min-denominator", "1e-30"}})), "5/2");
  EXPECT_EQ(exact_of(solved(text, {{"min-denominator", "2.5"}})), "3/2");
  EXPECT_EQ(solved(text, {{"min-denominator", "5"}}).status(), "infeasible");

  const std::string continuous = small("x + 1", "3 x - 1", "x <= 5");
  EXPECT_EQ(solved(continuous).status(), "undefined");
  EXPECT_NEAR(number(solved(continuous, {{"min-denominator", "0.5"}}), "objective"), 3, 1e-9);
  EXPECT_EQ(solved(small("x", "0 x", "x <= 5")).status(), "undefined");
  EXPECT_NEAR(number(solved(small("0 x + 1", "x + 1e-7", "x <= 5")), "objective"), 1e7, 1e-3);
}

TEST_P(RatioMethod, SearchesBothSidesOfZero) {
  const std::string text = small("x + 1", "2 x - 5", "x <= 5\nGenerals\n x");
  EXPECT_EQ(exact_of(solved(text)), "4");
  EXPECT_EQ(exact_of(solved(text, {{"sense", "min"}})), "-3");
}

TEST_P(RatioMethod, FollowsRays) {
  EXPECT_EQ(solved(small("x", "y + 1", "y <= 3\nGenerals\n x y")).status(), "unbounded");
  EXPECT_EQ(solved(small("x", "y + 1", "x - y <= 0.5\n 2 z = 1\nGenerals\n x y z")).status(), "infeasible");
  for (const std::string kinds : {"\nGenerals\n x y", ""}) {
    const io::Result limit = solved(small("2 x + 5 y", "x + 3 y + 1", "3 x - 2 y <= 0" + kinds));
    EXPECT_EQ(limit.status(), "unattained");
    EXPECT_NEAR(number(limit, "bound"), 19.0 / 11, 1e-12);
    EXPECT_EQ(limit.at<io::NamedValues>("ray"), (io::NamedValues{{"x", "y"}, {2, 3}}));

    const io::Result tie = solved(small("2 x + 3 y", "x + y + 1", "y <= 2" + kinds));
    EXPECT_EQ(tie.status(), "optimal");
    EXPECT_EQ(number(tie, "objective"), 2);
    EXPECT_EQ(tie.at<std::string>("method"), "dinkelbach");
    EXPECT_EQ(tie.find<std::string>("note") != nullptr, GetParam() != std::string("dinkelbach"));
    EXPECT_EQ(number(solved(small("2 x + 3 y", "x + y + 1", "y <= 3" + kinds)), "objective"), 2.25);
  }
}

TEST_P(RatioMethod, TellsCloseQuotientsApart) {
  // The two quotients differ by 1e-12.
  const std::string text =
      small("1000000 x + 1000001 y", "1000001 x + 1000002 y", "x + y = 1\nBinaries\n x y");
  EXPECT_EQ(exact_of(solved(text)), "1000001/1000002");
  EXPECT_EQ(exact_of(solved(text, {{"sense", "min"}})), "1000000/1000001");
  EXPECT_EQ(exact_of(solved(small("1e19 x + y", "1e-19 x + 1e-19 y + 1e-19", "Binaries\n x y"))),
            "5" + std::string(37, '0'));
}

struct Sample {
  Sample(std::uint64_t seed, const coppice::test::Recipe& recipe)
      : model(coppice::test::random_model(seed, recipe)) {
    Random random(~seed);
    bottom = random_denominator(model, random);
    const double least = least_excess(model, bottom, 0, {});
    if (least < infinity)
      bottom.constant = std::array{0.5, 1.0, 30.0, 0.0, -2.5, -7.125}[random.below(6)] - std::floor(least);
    if (random.chance(0.3)) bottom.negate();
  }

  [[nodiscard]] std::string text() const {
    std::string row = "Subject To\nd: 0 x0";
    for (const auto [column, value] : bottom.terms)
      row += (value < 0 ? " " : " +") + io::format_number(value) + " x" + std::to_string(column);
    row +=
        (bottom.constant < 0 ? " - " : " + ") + io::format_number(std::abs(bottom.constant)) + " >= -inf\n";
    return io::replace_all(coppice::test::lp_text(model), "Subject To\n", row);
  }

  [[nodiscard]] LinearModel with_bottom(double low, double high) const {
    LinearModel part = model;
    part.add_row(bottom.terms, low - bottom.constant, high - bottom.constant);
    return part;
  }

  /// The checker has seen to it that the objective is reached.
  void expect_answer(const io::Result& result) const {
    if (coppice::test::least_cost(model) == infinity) {
      EXPECT_EQ(result.status(), "infeasible");
    } else if (coppice::test::least_cost(with_bottom(0, 0)) < infinity) {
      EXPECT_EQ(result.status(), "undefined");
    } else {
      EXPECT_EQ(result.status(), "optimal");
      expect_none_beats(number(result, "objective"));
    }
  }

  void expect_none_beats(double ratio) const {
    mip::Expression top = mip::objective_of(model);
    if (model.maximize) top.negate();
    const double level = model.sign() * ratio;
    EXPECT_GE(least_excess(with_bottom(0, infinity), top, level, bottom), -1e-6);
    top.negate();
    EXPECT_GE(least_excess(with_bottom(-infinity, 0), top, -level, bottom), -1e-6);
  }

  LinearModel model;
  mip::Expression bottom;
};

TEST_P(RatioMethod, AgreesWithEnumeration) {
  std::map<std::string, int> statuses;
  for (std::uint64_t seed = 0; seed < 600 * coppice::test::effort(); ++seed) {
    const bool continuous = seed % 3 == 0;
    const Sample sample(seed, {continuous, seed % 5 == 0, continuous ? 30.0 : 1000.0});
    SCOPED_TRACE(sample.text());
    const io::Result result = job(sample.text()).finish(1 + static_cast<int>(seed % 2));
    sample.expect_answer(result);
    ++statuses[result.status()];
  }
  for (const char* status : {"optimal", "undefined", "infeasible"}) EXPECT_GT(statuses[status], 10) << status;
}

TEST_P(RatioMethod, NoSolutionOfAnUnboundedSetBeatsTheBound) {
  std::map<std::string, int> statuses;
  for (std::uint64_t seed = 0; seed < 400 * coppice::test::effort(); ++seed) {
    Sample sample(seed, {seed % 3 == 0, seed % 5 == 0, 10});
    Sample open = sample;
    for (const int column : {1, sample.model.column_count() - 1}) {
      if (std::ranges::count(sample.model.indicators, column, &Indicator::column) > 0) continue;
      open.model.upper[column] = infinity;
      sample.model.upper[column] += 6;
    }
    SCOPED_TRACE(open.text());
    coppice::test::MemorySink sink;
    const io::Result result = job(open.text()).sit({.ranks = 1, .settings = {.node_limit = 300}}, sink);
    ++statuses[result.status()];
    EXPECT_NE(result.find<std::string>("note") != nullptr ? result.at<std::string>("note") : "",
              mip::unsolved_note);
    if (result.status() == "infeasible") sample.expect_answer(result);
    if (const auto* bound = result.find<double>("bound")) sample.expect_none_beats(*bound);
  }
  for (const char* status : {"optimal", "unattained", "unbounded"}) EXPECT_GT(statuses[status], 0) << status;
  EXPECT_LT(statuses["stopped"], 5 * coppice::test::effort());
}

/// A problem with narrow ranges that needs a tree, and its optimum.
std::pair<std::string, double> hard_case(std::uint64_t seed) {
  constexpr int items = 18;
  Random random(seed);
  std::array<std::array<int, items>, 5> rows{};
  std::array<std::string, 5> sums;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (int item = 0; item < items; ++item) {
      rows[row][item] = random.between(400, 600);
      sums[row] += " + " + std::to_string(rows[row][item]) + " x" + std::to_string(item);
    }
  }
  std::string text = "Minimize\n" + sums[0] + "\nSubject To\n" + sums[1] + " + 900 >= -inf\n";
  for (std::size_t row = 2; row < rows.size(); ++row) text += "4480 <=" + sums[row] + " <= 4540\n";
  text += "Binaries\n";
  for (int item = 0; item < items; ++item) text += " x" + std::to_string(item);
  double best = infinity;
  for (int set = 0; set < 1 << items; ++set) {
    if (std::abs(std::popcount(static_cast<unsigned>(set)) - 9) > 2) continue;
    std::array<int, 5> totals{};
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (int item = 0; item < items; ++item) totals[row] += (set >> item & 1) * rows[row][item];
    }
    if (std::all_of(totals.begin() + 2, totals.end(),
                    [](int total) { return total >= 4480 && total <= 4540; }))
      best = std::min(best, totals[0] / (totals[1] + 900.0));
  }
  return {text + "\nEnd\n", best};
}

TEST_P(RatioMethod, StopsWithValidBoundsAndResumes) {
  int stops = 0;
  for (std::uint64_t seed = 0; seed < 4 * coppice::test::effort(); ++seed) {
    const auto [text, optimum] = hard_case(seed);
    if (optimum == infinity) continue;
    stops += coppice::test::stops_on_the_way(job(text), optimum, 10);
    EXPECT_EQ(number(job(text).finish(3), "objective"), optimum);
  }
  EXPECT_GT(stops, 10);
}

TEST(RatioInput, IsRefusedWithACure) {
  EXPECT_THAT(refusal_of("ratio", "Maximize\n x\nSubject To\n c: x <= 1\nEnd\n"), HasSubstr("add an N row"));
  EXPECT_THAT(refusal_of("ratio", fixture, {{"numerator", "d"}}), HasSubstr("has no denominator"));
  EXPECT_THAT(refusal_of("ratio", fixture, {{"denominator", "x3"}}),
              HasSubstr("no row or column named 'x3'"));
  EXPECT_THAT(refusal_of("ratio", fixture, {{"method", "primal"}}),
              HasSubstr("dinkelbach or charnes-cooper"));
  EXPECT_THAT(refusal_of("ratio", small("x", "x + 1e-300", "x <= 1")), HasSubstr("rescale the row"));
  EXPECT_THAT(refusal_of("ratio", small("x", "x", "x <= 1"), {{"min-denominator", "1e-9"}}),
              HasSubstr("cannot be told from zero"));
}

TEST(RatioChecker, RejectsFalsifiedResults) {
  const auto fault = [](const std::string& text, const char* key, const io::Value& value) {
    const coppice::test::SimulatedJob job = job_of("ratio", text);
    io::Result result = job.finish();
    result.set(key, value);
    return job.load()->fault_in(result).value_or("none");
  };
  using List = io::NamedValues;
  EXPECT_THAT(fault(fixture, "objective", 1.9), HasSubstr("ratio is 1.875"));
  EXPECT_THAT(fault(fixture, "objective_exact", "13/7"), HasSubstr("ratio is 1.875"));
  EXPECT_THAT(fault(fixture, "bound", 1.8), HasSubstr("better than the bound"));
  EXPECT_THAT(fault(fixture, "bound", 2.0), HasSubstr("has a gap"));
  EXPECT_THAT(fault(fixture, "denominator", 7.0), HasSubstr("another numerator or denominator"));
  EXPECT_THAT(fault(fixture, "solution", List{{"x1", "x2"}, {3, 2}}), HasSubstr("outside"));
  EXPECT_THAT(fault(fixture, "solution", io::Null()), HasSubstr("has no solution"));
  EXPECT_THAT(fault(fixture, "status", "infeasible"), HasSubstr("has a solution"));
  EXPECT_THAT(fault(fixture, "status", "undefined"), HasSubstr("lacks witness"));
  const std::string zero = small("x + 1", "2 x - 6", "x <= 5\nGenerals\n x");
  EXPECT_THAT(fault(zero, "witness", List{{"x"}, {2}}), HasSubstr("the denominator -2"));
  const std::string limit = small("2 x + 5 y", "x + 3 y + 1", "c: 3 x - 2 y <= 0\nGenerals\n x y");
  EXPECT_THAT(fault(limit, "ray", List{{"x"}, {1}}), HasSubstr("leaves row 'c'"));
  EXPECT_THAT(fault(limit, "ray", List{{"y"}, {1}}), HasSubstr("does not lead to the bound"));
  EXPECT_THAT(fault(limit, "status", "unbounded"), HasSubstr("is bounded along the ray"));
}

}  // namespace
}  // namespace coppice::ratio::test
