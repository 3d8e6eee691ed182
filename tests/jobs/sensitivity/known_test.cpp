// Ranges that were worked out by hand, the selection, and the checker.

#include <gmock/gmock.h>

#include "io/text/words.hpp"
#include "jobs/sensitivity/lagrangean.hpp"
#include "tests/jobs/simulated_job.hpp"

namespace coppice::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Its optimum is -9 at x2 = x3 = 1, and its LP's is -10.33.
constexpr auto knapsack =
    "min\n -7 x1 - 5 x2 - 4 x3\nst\n room: 4 x1 + 3 x2 + 3 x3 <= 6\nbin\n x1 x2 x3\nend";

SimulatedJob job_of(std::string_view model, std::map<std::string, std::string> options = {}) {
  return {*find_job_kind("sensitivity"), file_of(model), Options(std::move(options))};
}

std::vector<std::string> ranges(const io::Result& result, const char* key) {
  const io::Table& table = *result.find<io::Table>(key);
  std::vector<std::string> lines;
  lines.reserve(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    lines.push_back((table.at<bool>("low_closed", row) ? "[" : "(") +
                    io::format_number(table.at<double>("low", row)) + "," +
                    io::format_number(table.at<double>("high", row)) +
                    (table.at<bool>("high_closed", row) ? "]" : ")"));
  }
  return lines;
}

TEST(Sensitivity, GivesTheRangesOfASmallKnapsackAndProvesItsOptimum) {
  const io::Result result = job_of(knapsack).finish();
  EXPECT_THAT(ranges(result, "costs"), ElementsAre("[-9,inf)", "(-inf,-3]", "(-inf,-2]"));
  EXPECT_THAT(ranges(result, "rows"), ElementsAre("[6,7)"));
  EXPECT_THAT(ranges(result, "entries"), ElementsAre("(3,inf)", "(2,3]", "(2,3]"));
  for (std::size_t row = 0; row < 3; ++row)
    EXPECT_EQ(result.find<io::Table>("flips")->at<double>("objective", row), -7);
  EXPECT_EQ(*result.find<std::string>("certificate"), "proves the optimum");
}

TEST(Sensitivity, TheGroupTablesOfThatKnapsackAreThoseOfEnumeration) {
  const sensitivity::Relaxation relaxation(
      read("min\n -7 x1 - 5 x2 - 4 x3\nst\n 4 x1 + 3 x2 + 3 x3 + s = 6\nbounds\n s <= 6\nbin\n x1 x2 "
           "x3\ngen\n s\nend"));
  for (const auto& [order, price] : {std::pair(4, -2.0), {7, -1.0}}) {
    sensitivity::Dual dual{{}, {1}, {price}};
    dual.group.extend(order);
    const sensitivity::Lagrangean lagrangean(relaxation, dual);
    GroupTable table(dual.group);
    for (const auto& variable : lagrangean.variables) table.add(variable.step);
    EXPECT_EQ(lagrangean.base + table[lagrangean.target], -9) << order;
  }
}

/// As printed, Shapiro's section 4 and Theorem 4 would let both numbers move freely.
TEST(Sensitivity, ARowWithoutAPriceStillLimitsItsSideAndItsEntries) {
  for (const char* exact : {"none", "all"}) {
    const io::Result result =
        job_of("min\n -2 x1 - x2\nst\n one: x1 + x2 <= 1\nbin\n x1 x2\nend", {{"exact", exact}}).finish();
    EXPECT_LE(result.find<io::Table>("rows")->at<double>("high", 0), 2);
    EXPECT_GE(result.find<io::Table>("entries")->at<double>("low", 1), 0);
  }
}

TEST(Sensitivity, ColumnsAndRowsSelect) {
  const io::Result some = job_of(knapsack, {{"columns", "x1, ?3"}}).finish();
  EXPECT_THAT(ranges(some, "costs"), ElementsAre("[-9,inf)", "(-inf,-2]"));
  EXPECT_THAT(ranges(some, "rows"), ElementsAre());
  EXPECT_THAT(ranges(some, "entries"), ElementsAre("(3,inf)", "(2,3]"));
  const SimulatedJob slip = job_of(knapsack, {{"rows", "rom"}});
  EXPECT_THAT([&] { return slip.load(); },
              testing::ThrowsMessage<io::InputError>(HasSubstr("did you mean 'room'?")));
}

TEST(Sensitivity, TheCheckRefusesRangesThatWereTamperedWith) {
  const SimulatedJob job = job_of(knapsack);
  const io::Result good = job.finish();
  const auto expect_fault = [&](const io::Result& result, const char* message) {
    EXPECT_THAT([&] { return job.load()->check(result); },
                testing::ThrowsMessage<std::runtime_error>(HasSubstr(message)));
  };
  expect_fault(with_cell(good, "costs", "low", 0, -10.0), "does not take over at its end");
  expect_fault(with_cell(good, "rows", "low", 0, 5.0), "does not stay feasible");
  expect_fault(with_cell(good, "flips", "objective", 1, -8.0), "wrong objective");
  expect_fault(with_cell(good, "duals", "multiplier", 0, -0.25), "does not give its bound");
}

}  // namespace
}  // namespace coppice::test
