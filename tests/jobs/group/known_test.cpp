#include "jobs/group/counting.hpp"
#include "jobs/group/diamond.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::group::known_test {
namespace {

using test::job_of;
using test::number;
using test::Settings;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Optional;

const Settings subadditive{{"method", "subadditive"}};

/// In an LP file whose columns are x1 to x3, and y1 to y3, which are free.
std::string cone(const std::string& costs, const std::string& rows) {
  std::string free;
  std::string names;
  for (const std::string name : {"x1", "x2", "x3", "y1", "y2", "y3"}) {
    if ((costs + rows).find(name) == std::string::npos) continue;
    names += " " + name;
    if (name[0] == 'y') free += " " + name + " free\n";
  }
  return "Minimize\n " + costs + "\nSubject To\n" + rows + "\nBounds\n" + free + "General\n" + names +
         "\nEnd\n";
}

std::string bachem(int first, int second) {
  return cone("3 x1 + 5 x2 + 4 x3", " a: 2 x1 + 2 x3 + 4 y1 + 2 y2 = " + std::to_string(first) +
                                        "\n b: 2 x2 + 4 x3 + 6 y2 = " + std::to_string(second));
}

const std::string burdet = cone("9 x1 + 23 x2 + 10 x3", " a: 4 x1 + 11 x2 + 5 x3 = 12");
const std::string linked = cone("2 x1 + 3 x2 + x3", " a: x1 + 2 x2 + 4 y1 = 3\n b: x1 + 3 x3 + 9 y2 = 7");

io::Result run(const std::string& model, const Settings& settings = {}) {
  return job_of("group", model, settings).finish();
}

std::vector<double> cells(const io::Result& result, const char* key, const char* column) {
  const auto& table = result.at<io::Table>(key);
  std::vector<double> values(table.rows());
  for (std::size_t row = 0; row < values.size(); ++row) values[row] = table.at<double>(column, row);
  return values;
}

TEST(GroupKnown, TheMinimalGroupIsSmallerThanThatOfTheBasis) {
  for (const auto [first, second, cost] : {std::array{2, 0, 3}, {0, 2, 5}, {0, 4, 7}, {2, 2, 8}}) {
    const io::Result result = run(bachem(first, second));
    EXPECT_EQ(result.status(), "optimal");
    EXPECT_EQ(number(result, "objective"), cost);
    EXPECT_EQ(result.at<std::string>("factors"), "6");
    EXPECT_EQ(result.at<std::string>("basis_factors"), "12 x 2");
    EXPECT_EQ(result.at<std::string>("group_types"), "3");
    EXPECT_EQ(number(run(bachem(first, second), subadditive), "bound"), cost);
  }
  EXPECT_THAT(cells(run(bachem(0, 4)), "steps", "count"), ElementsAre(1, 0, 1));
  EXPECT_THAT(cells(run(bachem(2, 2)), "steps", "count"), ElementsAre(0, 0, 2));
  EXPECT_EQ(run(bachem(1, 0)).at<std::string>("proof"), "lattice");
}

TEST(GroupKnown, OneColumnInTwoRowsIsNotTrivial) {
  const io::Result result = run(cone("x1", " a: x1 + 2 y1 + y2 = -1\n b: y2 = 0"), {{"lattice", "true"}});
  EXPECT_EQ(result.at<std::string>("order"), "2");
  EXPECT_EQ(number(result, "objective"), 1);
  const auto& lattice = result.at<io::Table>("lattice");
  EXPECT_THAT(cells(result, "lattice", "vector"), ElementsAre(0, 1));
  EXPECT_EQ(lattice.at<std::string>("value", 0) + " " + lattice.at<std::string>("value", 1), "1 2");
}

TEST(GroupKnown, ResiduesAreRoundedDown) {
  EXPECT_EQ(number(run(cone("x1", " a: x1 + 3 y1 = -1")), "objective"), 2);
  EXPECT_EQ(number(run(cone("x1", " a: - x1 + 3 y1 = 2")), "objective"), 1);
}

TEST(GroupKnown, ALinkingColumnGivesTheSameOptimum) {
  for (const std::string way : {"none", "columns"}) {
    const io::Result result = run(linked, {{"decompose", way}});
    EXPECT_EQ(result.at<std::string>("decomposition"), way);
    EXPECT_EQ(result.at<std::string>("order"), "36");
    EXPECT_EQ(number(result, "objective"), 7);
    EXPECT_THAT(cells(result, "steps", "count"), ElementsAre(1, 1, 2));
  }
}

TEST(GroupKnown, AQuotientGivesABoundAndSaysSo) {
  const io::Result result = run(linked, {{"max-group", "10"}});
  EXPECT_EQ(result.status(), "estimate");
  EXPECT_EQ(result.at<std::int64_t>("quotient_order"), 9);
  EXPECT_EQ(number(result, "bound"), 4);
}

TEST(GroupKnown, ABasisMayHaveMoreOrFewerColumnsThanRows) {
  const io::Result wide = run(cone("x1", " a: x1 + 12 y1 + 18 y2 = 5"));
  EXPECT_EQ(wide.at<std::string>("basis_order"), "6");
  EXPECT_EQ(number(wide, "objective"), 5);
  const std::string narrow = cone("x1 + x2", " a: x1 + 4 y1 = 3\n b: x1 + 2 x2 = 3");
  EXPECT_EQ(number(run(narrow, {{"basis", "y1"}}), "objective"), 3);
}

TEST(GroupKnown, NegativeCostsAreUnboundedAndZeroOnesAreNot) {
  for (const Settings& settings : {Settings(), subadditive}) {
    EXPECT_EQ(run(cone("x1 - x2", " a: x1 + 2 x2 + 5 y1 = 3"), settings).status(), "unbounded");
    EXPECT_EQ(run(cone("x1 - x2", " a: 2 x1 + 2 x2 + 4 y1 = 3"), settings).status(), "infeasible");
    EXPECT_EQ(run(cone("x1 + 0 x2", " a: x1 + 2 x2 + 5 y1 = 3"), settings).status(), "optimal");
  }
  EXPECT_EQ(run(burdet, {{"basis", "x1"}}).find<double>("bound"), nullptr);
}

TEST(GroupKnown, GroupsAreCounted) {
  for (const auto [order, count] : {std::array{1, 1}, {8, 3}, {16, 5}, {72, 6}, {1024, 42}})
    EXPECT_EQ(Primes({order}).groups(), Integer(count));
  EXPECT_EQ(Primes({8}).groups_of_rows(3), Integer(6));
  EXPECT_EQ(Primes({4, 2}).groups_of_rows(5), Integer(12));
  int few = 0;
  for (int order = 1; order <= 100'000; ++order) few += Primes({order}).groups() <= Integer(10) ? 1 : 0;
  EXPECT_EQ(few, 97'559);
  EXPECT_EQ(Primes({Integer(1'000'003) * 1'000'033}).groups(), std::nullopt);
  EXPECT_EQ(Primes({2 * 2 * 3 * 7 * 101}).divisor_up_to(100), 84);
}

TEST(GroupKnown, TheCornerOfBurdetAndJohnsonIsInfeasible) {
  const io::Result result = run(burdet);
  EXPECT_EQ(result.status(), "estimate");
  EXPECT_EQ(number(result, "lp_bound"), 24);
  EXPECT_EQ(number(result, "bound"), 26);
  EXPECT_THAT(cells(result, "steps", "count"), ElementsAre(0, 2));
  const io::Result solved = run(burdet, subadditive);
  EXPECT_EQ(solved.status(), "optimal");
  EXPECT_EQ(number(solved, "objective"), 27);
}

TEST(GroupKnown, OneRowAndNoEnumerationIsGomorysCut) {
  const io::Result result =
      run(cone("x1 + x2", " a: 4 x1 + x2 + 5 y1 = 2"), {{"method", "subadditive"}, {"max-points", "1"}});
  const double lift = number(result, "lift");
  EXPECT_THAT(cells(result, "steps", "cut"),
              ElementsAre(DoubleNear(lift / 3, 1e-9), DoubleNear(lift / 2, 1e-9)));
  EXPECT_EQ(number(result, "bound"), 2);
}

TEST(GroupKnown, TheEnumerationDoesNotStall) {
  const std::string model = cone("x1", " a: x1 + 2 y1 = 1\n b: x1 >= 2");
  const io::Result result = run(model, {{"method", "subadditive"}, {"basis", "y1,b"}});
  EXPECT_EQ(result.status(), "optimal");
  EXPECT_EQ(number(result, "objective"), 3);
}

/// Ours measures the fractional part of x3 where the paper has that of -x3, and x3 where it has 5 x3.
TEST(GroupKnown, TheDiamondHasThePapersValues) {
  Corner corner;
  corner.rests.resize(3);
  corner.steps.resize(2);
  corner.basics.push_back({2, {0, {}}, 5, 12, {-4, -11}});
  const Diamond diamond(corner);
  const auto move = [&](int one, int two) {
    return Reading{1.0 * (one + two), diamond.read_move({-4 * one - 11 * two})};
  };
  const auto need = [&](int one, int two) {
    return Reading{1.0 * (one + two), diamond.read_need({-4 * one - 11 * two})};
  };
  const auto values = [&](const std::vector<Reading>& readings, const std::vector<double>& parameters) {
    std::vector<double> sums;
    sums.reserve(readings.size());
    for (const Reading& reading : readings)
      sums.push_back(std::round(1e6 * diamond.at(reading, parameters).sum) / 1e6);
    return sums;
  };
  EXPECT_THAT(
      values({move(1, 0), move(0, 1), move(2, 0), move(0, 2), move(3, 0), move(0, 3), move(1, 1), need(0, 0)},
             {1.25, 1.25, 0, 0}),
      ElementsAre(0.25, 0.25, 0.5, 0.5, 0.5, 0.5, 0, 0.5));
  const std::vector generators{need(0, 0), need(1, 0), need(0, 1), need(2, 0), need(0, 2)};
  const std::vector candidates{move(3, 0), move(1, 1), move(0, 3)};
  const std::vector<double> printed{7, 10.5, 0.5, 0};
  EXPECT_THAT(values(candidates, printed),
              ElementsAre(3, -1.5, -0.5));  // the first is a tie of the two sides
  EXPECT_THAT(values(generators, printed), ElementsAre(3, 2, 2, 1, 1));
  const std::vector<double> tuned = diamond.tune({1.25, 1.25, 0, 0}, generators, candidates, 100, {});
  EXPECT_THAT(values(generators, tuned),
              ElementsAre(testing::Ge(3), testing::Ge(2), testing::Ge(2), testing::Ge(1), testing::Ge(1)));
}

TEST(GroupKnown, EachKindOfInfeasibilityHasItsProof) {
  const auto proof = [](const std::string& model, const Settings& settings = {}) {
    return run(model, settings).at<std::string>("proof");
  };
  EXPECT_EQ(proof(cone("x1", " a: x1 + x2 <= -0.5")), "relaxation");
  EXPECT_EQ(proof(cone("x1", " a: x1 + x2 = 1.5")), "lattice");
  EXPECT_EQ(proof("Minimize\n x\nSubject To\nBounds\n 0.2 <= x <= 0.7\nGeneral\n x\nEnd\n"), "bounds");
  const std::string short_of =
      "Minimize\n x\nSubject To\n x + 5 y = 3\nBounds\n x <= 2\n y free\nGeneral\n x y\nEnd\n";
  EXPECT_EQ(proof(short_of), "table");
  EXPECT_EQ(proof(short_of, subadditive), "subadditive");
}

TEST(GroupKnown, HugeNumbersGiveBoundsAndNoRoundedSolution) {
  const io::Result result = run(cone("x1", " a: x1 + 7 y1 = 3\n b: y2 - 1e19 x1 = 0"));
  EXPECT_EQ(result.status(), "estimate");
  EXPECT_EQ(number(result, "bound"), 3);
  EXPECT_EQ(number(run(cone("1e-9 x1 + 1e9 x2", " a: x1 + x2 + 7 y1 = 3"), subadditive), "objective"), 3e-9);
}

TEST(GroupKnown, BadInputIsRefused) {
  using test::refusal_of;
  EXPECT_THAT(refusal_of("group", "Minimize\n x\nSubject To\n x >= 1\nEnd\n"),
              HasSubstr("'x' is continuous"));
  EXPECT_THAT(refusal_of("group", burdet, {{"basis", "x4"}}), HasSubstr("no column or row 'x4'"));
  EXPECT_THAT(refusal_of("group", burdet, {{"decompose", "both"}}), HasSubstr("auto, none, columns or rows"));
  EXPECT_THAT(refusal_of("group", burdet, {{"max-group", "9000000000"}}), HasSubstr("at most"));
  EXPECT_THAT(refusal_of("group", burdet, {{"method", "subadditive"}, {"decompose", "rows"}}),
              HasSubstr("no tables"));
}

TEST(GroupKnown, TheCheckerRejectsFalsifiedResults) {
  using test::with_cell;
  const auto with = [](io::Result result, const char* key, io::Value value) {
    result.set(key, std::move(value));
    return result;
  };
  const auto fault = [](const std::string& model, const io::Result& result) {
    return job_of("group", model).load()->check(result);
  };
  const io::Result table = run(linked, {{"lattice", "true"}});
  EXPECT_THAT(fault(linked, with(table, "objective", 6.0)), Optional(HasSubstr("objective is 7")));
  EXPECT_THAT(fault(linked, with(table, "bound", 8.0)), Optional(HasSubstr("beats the bound")));
  EXPECT_THAT(fault(linked, with(table, "lp_bound", 1.0)), Optional(HasSubstr("LP bound")));
  EXPECT_THAT(fault(linked, with(table, "solution", io::NamedValues{{"x3"}, {7}})),
              Optional(HasSubstr("outside")));
  EXPECT_THAT(fault(linked, with_cell<std::string>(table, "lattice", "value", 0, "2")),
              Optional(HasSubstr("fractional")));
  EXPECT_THAT(fault(bachem(2, 0), run(bachem(1, 0))), Optional(HasSubstr("does not hold")));

  const io::Result dual = run(burdet, {{"method", "subadditive"}, {"max-points", "1"}});
  EXPECT_THAT(fault(burdet, with(dual, "bound", 28.0)), Optional(HasSubstr("better than its proof")));
  EXPECT_THAT(fault(burdet, with(dual, "exact_lift", "3")), Optional(HasSubstr("less than the lift")));
  EXPECT_THAT(fault(burdet, with_cell(dual, "parameters", "plus", 0, 1e3)), Optional(HasSubstr("candidate")));
  EXPECT_THAT(fault(burdet, with_cell(dual, "parameters", "plus", 0, -1.0)),
              Optional(HasSubstr("not subadditive")));
  EXPECT_THAT(fault(burdet, with_cell(dual, "steps", "cut", 0, 0.1)), Optional(HasSubstr("too strong")));
  EXPECT_THAT(fault(burdet, with_cell(dual, "steps", "direction", 0, -1.0)), Optional(HasSubstr("missing")));
}

}  // namespace
}  // namespace coppice::group::known_test
