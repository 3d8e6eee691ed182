#include <numeric>

#include "engine/base/random.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::test::allocation {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Optional;
using Numbers = std::vector<double>;

Settings budget_of(double budget) { return {{"budget", io::format_number(budget)}}; }

io::Result solved(const std::string& text, double budget) {
  return job_of("allocate", text, budget_of(budget)).finish();
}

template <class Cell = double>
std::vector<Cell> column_of(const io::Result& result, const char* key, const char* name) {
  const auto& table = result.at<io::Table>(key);
  std::vector<Cell> cells(table.rows());
  for (std::size_t row = 0; row < cells.size(); ++row) cells[row] = table.at<Cell>(name, row);
  return cells;
}

Numbers units_of(const io::Result& result) { return column_of(result, "allocation", "units"); }

std::string repeated(const std::string& row, int times) {
  std::string rows;
  while (times-- > 0) rows += row;
  return rows;
}

const std::string squares = "name,quadratic\na,1\nb,2\nc,3\n";
const std::string targets = "exponential,ratio\n10,0.5\n6,0.7\n3,0.4\n";

TEST(AllocateKnown, QuadraticOptimaHaveAPeriod) {
  for (const double periods : {0.0, 1.0, 2.0, 1e6, 1e11, 9e13}) {
    EXPECT_THAT(units_of(solved(squares, 10 + 11 * periods)),
                ElementsAre(5 + 6 * periods, 3 + 3 * periods, 2 + 2 * periods));
  }
  EXPECT_EQ(number(solved(squares, 21), "objective"), 241);
  EXPECT_EQ(number(solved(squares, 32), "objective"), 559);
  const io::Result result = solved(squares, 10);
  EXPECT_EQ(number(result, "objective"), 55);
  EXPECT_EQ(number(result, "gap"), 0);
  EXPECT_EQ(number(result, "multiplier_low"), 10);
  EXPECT_EQ(number(result, "multiplier_high"), 11);
}

TEST(AllocateKnown, Exponential) {
  const io::Result result = solved(targets, 8);
  EXPECT_THAT(units_of(result), ElementsAre(3, 3, 2));
  EXPECT_COST(number(result, "objective"), 3.788);
}

// The real optimum is (8, 0.4, ...).
TEST(AllocateKnown, RoundingIsNotEnough) {
  const io::Result result = solved("quadratic\n1\n" + repeated("20\n", 5), 10);
  EXPECT_THAT(units_of(result), ElementsAre(10, 0, 0, 0, 0, 0));
  EXPECT_EQ(number(result, "objective"), 100);
}

// The real optima (0, 0.6, ...) and (20, 1.6, ...) have the same fractions, but not the same offsets. From
// the second on, the bounds are slack for the whole numbers too, and the offset stays.
TEST(AllocateKnown, TheoremThreeNeedsSlackBounds) {
  const std::string text = "quadratic,linear\n1,0\n" + repeated("20,-24\n", 5);
  EXPECT_THAT(units_of(solved(text, 3)), ElementsAre(0, 1, 1, 1, 0, 0));
  EXPECT_EQ(number(solved(text, 3), "objective"), -12);
  EXPECT_THAT(units_of(solved(text, 28)), ElementsAre(18, 2, 2, 2, 2, 2));
  EXPECT_EQ(number(solved(text, 28), "objective"), 484);
  EXPECT_THAT(units_of(solved(text, 53)), ElementsAre(38, 3, 3, 3, 3, 3));
}

// The first item's real optimum is 20 both times, and the others' is 1.6 or 1.4.
TEST(AllocateKnown, AnOffsetDependsOnAllFractions) {
  const std::string text = "quadratic,linear\n1,0\n";
  EXPECT_EQ(units_of(solved(text + repeated("20,-24\n", 5), 28))[0], 20 - 2);
  EXPECT_EQ(units_of(solved(text + repeated("20,-16\n", 5), 27))[0], 20 + 2);
}

TEST(AllocateKnown, TheOptimumIsWithinOneOfTheRealOneOnOneSide) {
  Random random(2);
  for (std::uint64_t round = 0; round < 100 * effort(); ++round) {
    Numbers shares(random.between(2, 8));
    std::string text = "quadratic\n";
    for (double& share : shares) {
      const int factor = random.chance(0.3) ? 1 : random.between(1, 40);
      text += std::to_string(factor) + "\n";
      share = 1.0 / factor;
    }
    const int budget = random.between(1, 40);
    Numbers offsets = units_of(solved(text, budget));
    for (std::size_t item = 0; item < shares.size(); ++item)
      offsets[item] -= budget * shares[item] / std::reduce(shares.begin(), shares.end());
    EXPECT_TRUE(std::ranges::max(offsets) < 1 || std::ranges::min(offsets) > -1) << text << budget;
  }
}

TEST(AllocateKnown, TiesGoToTheEarlierRow) {
  EXPECT_THAT(units_of(solved("quadratic\n1\n1\n1\n", 4)), ElementsAre(2, 1, 1));
  EXPECT_THAT(units_of(solved("linear,upper\n2,\n1,5\n2,\n", 1e15)), ElementsAre(1e15 - 5, 5, 0));
  // In binary, 0.3 - 0.2 is less than 0.1.
  const io::Result result = solved("name,0,1\na,0,0.1\nb,0.2,0.3\n", 1);
  EXPECT_THAT(units_of(result), ElementsAre(1, 0));
  EXPECT_EQ(number(result, "objective"), 0.3);
}

TEST(AllocateKnown, SavingsThatUnderflowKeepTheirOrder) {
  for (const double third : {400.0, 466.0, 1e4, 1e12}) {
    EXPECT_THAT(units_of(solved("exponential,ratio,linear\n1,0.5,\n1,0.25,\n,,0\n", 3 * third)),
                ElementsAre(2 * third, third, 0));
  }
}

TEST(AllocateKnown, ASweepKeepsTheDigitsOfSmallCosts) {
  const io::Result result = job_of("allocate", "exponential,ratio\n1,0.3\n", {{"up-to", "200"}}).finish();
  EXPECT_THAT(column_of(result, "steps", "objective")[199] / std::pow(0.3, 199), DoubleNear(1, 1e-13));
}

TEST(AllocateKnown, ASweepEndsWhereTheItemsAreFull) {
  const io::Result result =
      job_of("allocate", "name,cost 2,cost 1,cost 0\na,1,4,9\nb,5,7,\n", {{"up-to", "9"}}).finish();
  EXPECT_THAT(column_of(result, "steps", "budget"), ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(column_of(result, "steps", "objective"), ElementsAre(16, 11, 8, 6));
  EXPECT_THAT(column_of<std::string>(result, "steps", "item"), ElementsAre("", "a", "a", "b"));
  EXPECT_EQ(result.at<std::string>("note"), "the items take at most 4 units");
  EXPECT_EQ(result.find<double>("multiplier_low"), nullptr);
}

TEST(AllocateKnown, SumsOfBoundsDoNotOverflow) {
  EXPECT_EQ(solved("linear,lower\n" + repeated("1,1e15\n", 20'000), 1e15).status(), "infeasible");
  EXPECT_EQ(units_of(solved("quadratic\n" + repeated("1\n", 20'000), 1e15)), Numbers(20'000, 5e10));
}

/// Items of all families, and what each costs with up to `most` units.
struct Case {
  Case(Random& random, int items, int most) {
    for (int item = 0; item < items; ++item) add_item(random, most);
  }

  void add_item(Random& random, int most) {
    const int family = random.below(4);
    const double step = random.chance(0.2) ? 1.0 / 3 : 0.1;
    const double factor = step * random.between(family == 0 ? 0 : 1, 30);
    const double ratio = 0.05 * random.between(1, 19);
    const double linear = family == 3 || random.chance(0.5) ? 0 : step * random.between(-20, 5);
    const int lower = random.chance(0.7) ? (family == 2 ? 1 : 0) : random.between(1, 2);
    const int upper = family == 3 || random.chance(0.3) ? random.between(lower, 5) : most;
    Numbers& own = costs.emplace_back();
    double rise = -step * random.below(30);
    for (int x = 0; x <= most; ++x) {
      const Numbers terms{factor * x * x, factor * std::pow(ratio, x), factor / std::max(x, 1),
                          x == 0 ? factor : own.back() + rise};
      own.push_back(terms[family] + linear * x);
      rise += random.chance(0.5) ? step * random.below(9) : 0;
    }
    const auto cell = [&](bool is_filled, double value) {
      text += (is_filled ? io::format_number(value) : "") + ",";
    };
    for (int at = 0; at < 3; ++at) cell(family == at, factor);
    cell(family == 1, ratio);
    cell(family != 3, linear);
    cell(true, lower);
    cell(upper < most, upper);
    for (int x = 0; x <= 5; ++x) cell(family == 3, std::round(own[x] / step) * step);
    text.back() = '\n';
    std::fill(own.begin(), own.begin() + lower, infinity);
    std::fill(own.begin() + upper + 1, own.end(), infinity);
  }

  /// Of each budget, by a dynamic program that needs no convexity.
  [[nodiscard]] Numbers optima() const {
    Numbers best = costs.front();
    for (const Numbers& own : std::span(costs).subspan(1)) {
      Numbers next(best.size(), infinity);
      for (std::size_t budget = 0; budget < best.size(); ++budget) {
        for (std::size_t x = 0; x <= budget; ++x)
          next[budget] = std::min(next[budget], best[budget - x] + own[x]);
      }
      best = next;
    }
    return best;
  }

  std::string text = "quadratic,exponential,reciprocal,ratio,linear,lower,upper,0,1,2,3,4,5\n";
  std::vector<Numbers> costs;
};

TEST(AllocateRandom, AgreesWithADynamicProgram) {
  Random random(25);
  for (std::uint64_t round = 0; round < 500 * effort(); ++round) {
    const int most = round % 5 == 0 ? 400 : 12;
    const Case made(random, random.between(1, most == 12 ? 5 : 30), most);
    SCOPED_TRACE(made.text);
    const Numbers optima = made.optima();
    const int budget = random.between(0, most);
    EXPECT_COST(optimum_of("allocate", made.text, budget_of(budget)), optima[budget]);

    const io::Result sweep = job_of("allocate", made.text, {{"up-to", std::to_string(most)}}).finish();
    const auto* steps = sweep.find<io::Table>("steps");
    ASSERT_EQ(steps != nullptr ? steps->rows() : 0, optima.size() - std::ranges::count(optima, infinity));
    for (std::size_t row = 0; steps != nullptr && row < steps->rows(); ++row)
      EXPECT_COST(steps->at<double>("objective", row),
                  optima[static_cast<int>(steps->at<double>("budget", row))]);
  }
}

// Here the checker is the judge.
TEST(AllocateRandom, NumbersOfAllSizesGetACertificate) {
  Random random(3);
  const auto any_size = [&](int least) { return std::pow(10, least + (15 - least) * random.unit()); };
  for (std::uint64_t round = 0; round < 1000 * effort(); ++round) {
    std::string text = "quadratic,exponential,reciprocal,ratio,linear\n";
    const int least = random.chance(0.2) ? -239 : -3;
    const int usual = random.below(3);
    for (int item = random.between(1, 12); item > 0; --item) {
      const int family = random.chance(0.9) ? usual : random.below(3);
      text += std::string(family, ',') + io::format_number(any_size(least)) + std::string(3 - family, ',');
      text +=
          io::format_number(random.chance(0.5) ? 1 / (1 + any_size(-3)) : 1 - 1 / (2 + any_size(0))) + ",";
      if (random.chance(0.1)) text += (random.chance(0.5) ? "-" : "") + io::format_number(any_size(least));
      text += "\n";
    }
    const double budget = 12 + std::floor(0.99 * any_size(0));
    SCOPED_TRACE(text + io::format_number(budget));
    Settings settings = budget_of(budget);
    settings["up-to"] = io::format_number(budget + 5);
    const io::Result result = job_of("allocate", text, settings).finish();
    EXPECT_EQ(result.status(), "optimal");
    EXPECT_LT(number(result, "nodes"), 40);
  }
}

TEST(AllocateResume, StopsHaveBoundsAndRepeatNothing) {
  Random random(4);
  const Case made(random, 40, 600);
  const double optimum = made.optima()[200];
  for (const bool is_deterministic : {false, true}) {
    Settings settings{{"budget", "200"}, {"up-to", "600"}};
    if (is_deterministic) settings["deterministic"] = "true";
    const SimulatedJob job = job_of("allocate", made.text, settings);
    const io::Result whole = job.finish();
    const int stops = stops_on_the_way(job, optimum, 1);
    EXPECT_GE(stops, is_deterministic ? 0 : 5);
    EXPECT_LE(stops, number(whole, "nodes"));
    EXPECT_EQ(io::to_json(job.finish(3)), io::to_json(whole));
  }
}

TEST(AllocateChecker, RejectsFalseResults) {
  const SimulatedJob job = job_of("allocate", squares, {{"budget", "10"}, {"up-to", "12"}});
  const io::Result right = job.finish();
  const auto fault = [&](const io::Result& result) { return job.load()->fault_in(result).value_or("none"); };
  const auto with = [](io::Result result, const char* key, const io::Value& value) {
    result.set(key, value);
    return result;
  };
  const auto with_units = [](const io::Result& result, std::size_t item, double units) {
    const double cost = static_cast<double>(item + 1) * units * units;
    return with_cell(with_cell(result, "allocation", "units", item, units), "allocation", "cost", item, cost);
  };
  const io::Result moved =
      with(with(with_units(with_units(right, 0, 6), 1, 2), "objective", 56.0), "bound", 56.0);
  const std::vector<std::pair<io::Result, const char*>> cases{
      {right, "none"},
      {moved, "cheaper to move a unit from 'a' to 'b'"},
      {with_units(right, 0, 4), "not given"},
      {with_units(right, 0, 6), "more units"},
      {with_units(right, 0, 4.5), "not whole"},
      {with_units(right, 0, -1), "outside its bounds"},
      {with_cell(right, "allocation", "cost", 0, 24.0), "an item's cost"},
      {with_cell(right, "allocation", "name", 0, std::string("b")), "wrong name"},
      {with(right, "objective", 54.0), "not the sum"},
      {with(right, "bound", 54.0), "a gap"},
      {with(right, "budget", std::int64_t{9}), "another budget"},
      {with(right, "status", "infeasible"), "called infeasible"},
      {with(right, "multiplier_low", 9.0), "a multiplier"},
      {with(right, "multiplier_high", {}), "a multiplier"},
      {with(right, "steps", {}), "does not end"},
      {with_cell(right, "steps", "item", 1, std::string("d")), "cannot take"},
      {with_cell(right, "steps", "marginal_cost", 1, 12.0), "marginal cost"},
      {with_cell(right, "steps", "objective", 2, 0.0), "a step's objective"},
      {with_cell(right, "steps", "budget", 2, 13.0), "not in a row"},
      {with_cell(with_cell(with_cell(right, "steps", "item", 2, std::string("c")), "steps", "marginal_cost",
                           2, 15.0),
                 "steps", "objective", 2, 81.0),
       "from 'c' to 'a'"}};
  for (const auto& [result, cause] : cases) EXPECT_THAT(fault(result), HasSubstr(cause));
}

TEST(AllocateChecker, SeesAMisplacedUnitWhereAllCostsUnderflow) {
  const SimulatedJob job = job_of("allocate", "exponential,ratio\n1,0.5\n1,0.25\n", budget_of(3e9));
  const io::Result moved = with_cell(with_cell(job.finish(), "allocation", "units", 0, 2e9 + 1), "allocation",
                                     "units", 1, 1e9 - 1);
  EXPECT_THAT(job.load()->fault_in(moved), Optional(HasSubstr("cheaper to move")));
}

TEST(AllocateInput, ReadsWhatSpreadsheetsSave) {
  const std::string text =
      "\xef\xbb\xbfPlan;;\r\n\r\nMax;QUADRATIC;Name;Constant\r\n-;0,5;a;1\r\n2;0,25;b;\r\n";
  EXPECT_EQ(number(solved(text, 5), "objective"), 6.5);
  EXPECT_COST(number(solved("name,0,1,2,3\na,0,0.333333333333333,0.666666666666667,1\n", 2), "objective"),
              2.0 / 3);
}

TEST(AllocateInput, NumbersKeepTheirValueFromCsvToJson) {
  for (const std::string cost :
       {"0.1", "-12.345", "0.0001", "1e-05", "1234567.8901234", "0.30000000000000004"}) {
    const io::Result result = solved("item,0,1\n7,inf," + cost + "\n8,1e-200,\n", 1);
    EXPECT_THAT(io::to_json(result), HasSubstr(R"({"7":{"units":1,"cost":)" + cost + "},"));
  }
  EXPECT_THAT(io::to_json(solved("linear\n20\n", 1e15)), HasSubstr(R"("objective":2e+16,)"));
}

TEST(AllocateInput, RefusesWithTheLineAndTheCause) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"a,1,2,3\nb,2,1,0\n", "line 1: expected a header"},
      {"name,0,1,2\na,3,2,2\nb,9,8,2\n",
       "line 3: the cost is not convex: unit 1 takes it from 9 to 8, but unit 2"},
      {"name,0,1,2,3\na,1e15,3,2,0.99\n", "line 2: the cost is not convex"},
      {"name,0,1,2\na,3,,2\n", "line 2: the table has a gap in column '1'"},
      {"name,0,1,3\na,3,2,2\n", "line 1: no column has the cost of 2 units"},
      {"name,0,cost 0\na,3,2\n", "line 1: two columns"},
      {"name,0,0.5\na,3,2\n", "line 1: '0.5' is no number of units"},
      {"name,0,1,linear\na,3,2,1\n", "line 2: this row has both"},
      {"name,0,1,lower\na,3,2,2\n", "at least 2 and at most 1"},
      {"name,quadratic\na,-1\n", "line 2: the cost is not convex"},
      {"name,quadratic\na,\n", "line 2: this row has no cost"},
      {"name,quadratic\na,x\n", "line 2: expected a number"},
      {"quadratic,linear\nNA,1\n", "line 2: expected a number"},
      {"name,quadratic\na,1e300\n", "too large"},
      {"name,quadratic\na,1e-300\n", "too small"},
      {"name,quadratic\na,1\na,2\n", "line 3: 'a' is already in line 2"},
      {"quadratic,reciprocal\n1,1\n", "only one of"},
      {"exponential,ratio\n1,1\n", "line 2: an exponential cost needs"},
      {"reciprocal,upper\n1,0\n", "at least 1 and at most 0"},
      {"linear,lower\n1,0.5\n", "line 2: a bound is a whole number"}};
  for (const auto& [text, cause] : cases)
    EXPECT_THAT(refusal_of("allocate", text, budget_of(1)), HasSubstr(cause));
  EXPECT_THAT(refusal_of("allocate", squares), HasSubstr("--budget 100"));
  EXPECT_THAT(refusal_of("allocate", squares, budget_of(2e15)), HasSubstr("at most 1e15"));
  EXPECT_THAT(refusal_of("allocate", squares, {{"budget", "5"}, {"up-to", "4"}}),
              HasSubstr("below the first"));
  EXPECT_THAT(refusal_of("allocate", squares, {{"up-to", "1e9"}}), HasSubstr("a million"));
}

TEST(AllocateReport, DrawsTheUnitsAndTheSweep) {
  const SimulatedJob job = job_of("allocate", "quadratic\n" + repeated("1\n", 50), {{"up-to", "5000"}});
  const std::vector<io::Figure> figures = job.kind.draw({job.input, job.options, {}, {}}, job.finish());
  ASSERT_EQ(figures.size(), 3U);
  EXPECT_EQ(std::get<io::Gantt>(figures[0]).bars.size(), 40U);
  EXPECT_EQ(std::get<io::Chart>(figures[1]).series.front().y.back(), 50 * 100 * 100);
  EXPECT_EQ(std::get<io::Chart>(figures[2]).series.front().y.front(), 1);
}

}  // namespace
}  // namespace coppice::test::allocation
