// Sweeps with published or hand-worked answers, direction files, and the checker.

#include <gmock/gmock.h>

#include "engine/model/rational.hpp"
#include "tests/jobs/sweep/sweeping.hpp"

namespace coppice::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Section 6 of Marsten and Morin.
constexpr auto example =
    "max\n 10 x1 + 15 x2 + 10 x3 + 5 x4\nst\n labour: 2 x1 + 3 x2 + 5 x3 + x4 <= 4\n"
    " money: 4 x1 + 2 x2 + x3 + x4 <= 4\nbin\n x1 x2 x3 x4\nend";

SimulatedJob sweep_of(std::string_view model, std::string_view direction, const char* option = "rhs") {
  SimulatedJob job{*find_job_kind("sweep"), file_of(model)};
  job.attachments[option] = file_of(direction, "moves.csv");
  return job;
}

/// As in "[0,1/2) 20", with the slope if there is one.
std::vector<std::string> outline(const io::Result& result) {
  const io::Table& steps = *result.find<io::Table>("steps");
  std::vector<std::string> lines;
  for (std::size_t row = 0; row < steps.rows(); ++row) {
    const auto end = [&](const std::string& name) {
      const std::string& exact = steps.at<std::string>(name + "_exact", row);
      return exact.empty() ? io::format_number(steps.at<double>(name, row)) : exact;
    };
    const double objective = steps.at<double>("objective", row);
    const double slope = steps.at<double>("slope", row);
    lines.push_back(
        (steps.at<bool>("from_closed", row) ? "[" : "(") + end("from") + "," + end("to") +
        (steps.at<bool>("to_closed", row) ? "] " : ") ") +
        (std::isnan(objective) ? steps.at<std::string>("status", row) : io::format_number(objective)) +
        (slope == 0 ? "" : " by " + io::format_number(slope)));
  }
  return lines;
}

TEST(Sweep, GivesThePapersExampleWithWhatEntersAndLeaves) {
  const io::Result result = sweep_of(example, "name,change\nlabour,4\nmoney,4").finish();
  EXPECT_THAT(outline(result), ElementsAre("[0,1/2) 20", "[1/2,3/4) 25", "[3/4,1] 30"));
  const io::Table& steps = *result.find<io::Table>("steps");
  EXPECT_EQ(steps.at<io::Table::List>("solution", 1), (io::NamedValues{{"x1", "x2"}, {1, 1}}));
  EXPECT_EQ(steps.at<io::Table::List>("enters", 1), (io::NamedValues{{"x1"}, {1}}));
  EXPECT_EQ(steps.at<io::Table::List>("leaves", 1), (io::NamedValues{{"x4"}, {1}}));
}

TEST(Sweep, GivesThePapers37StepsExactly) {
  const SimulatedJob job{*find_job_kind("sweep"), io::read_file(TEST_DATA "/sweep/capital-5x30.lp"),
                         Options({{"rhs-scale", "0.15"}, {"seed", "1"}})};
  for (const int ranks : {1, 7}) {
    const io::Result result = job.finish(ranks);
    const io::Table& steps = *result.find<io::Table>("steps");
    std::string listing = "from\tobjective\n";
    for (std::size_t row = 0; row < steps.rows(); ++row)
      listing += steps.at<std::string>("from_exact", row) + "\t" +
                 io::format_number(steps.at<double>("objective", row)) + "\n";
    EXPECT_EQ(listing, io::decode_text(io::read_file(TEST_DATA "/sweep/capital-5x30.steps.tsv")).content);
  }
}

TEST(Sweep, HasStepsOfOnePointAndInfeasibleGaps) {
  EXPECT_THAT(outline(sweep_of("max\n x\nst\n r: x <= 0\nbin\n x\nend", "name,change\nr,1").finish()),
              ElementsAre("[0,1) 0", "[1,1] 1"));
  EXPECT_THAT(outline(sweep_of("min\n x\nst\n r: 0.1 x = 0\ngen\n x\nend", "name,change\nr,0.15").finish()),
              ElementsAre("[0,0] 0", "(0,2/3) infeasible", "[2/3,2/3] 1", "(2/3,1] infeasible"));
}

TEST(Sweep, WithContinuousColumnsHasSlopesAndJumps) {
  const io::Result result =
      sweep_of(
          "min\n 2 small + large + 10 open\nst\n demand: small + large >= 0\n large - 8 open <= 0\n"
          "bounds\n small <= 4\nbin\n open\nend",
          "name,change\ndemand,16")
          .finish();
  EXPECT_THAT(outline(result), ElementsAre("[0,0.25] 0 by 32", "(0.25,0.5) 14 by 16", "[0.5,0.75] 18 by 32",
                                           "(0.75,1] infeasible"));
  const io::Table& steps = *result.find<io::Table>("steps");
  EXPECT_EQ(steps.at<io::Table::List>("solution", 1), (io::NamedValues{{"large", "open"}, {4, 1}}));
  EXPECT_EQ(steps.at<io::Table::List>("end_solution", 1), (io::NamedValues{{"large", "open"}, {8, 1}}));
}

TEST(SweepOfCosts, HasExactCorners) {
  EXPECT_THAT(outline(sweep_of(example, "name,change\nx1,30", "cost").finish()),
              ElementsAre("[0,1/3) 20", "[1/3,1] 20 by 30"));
}

TEST(DirectionFile, VariantsGiveTheSameSteps) {
  const io::Result plain = sweep_of(example, "name,change\nlabour,4\nmoney,2.5\n").finish();
  for (const char* text : {"\xef\xbb\xbfName,Change\r\nlabour,4\r\n\r\nmoney,2.5\r\n",
                           "Plan for next year\nchange;name;why\n2,5;money;loan\n4;labour;\n",
                           "\"name\",\"change\"\n\"labour\", 100%\nmoney,+25e-1"}) {
    EXPECT_EQ(sweep_of(example, text).finish(), plain) << text;
  }
}

TEST(DirectionFile, AFaultIsRefusedWithItsLine) {
  for (const auto& [text, message] : std::initializer_list<std::pair<const char*, const char*>>{
           {"name,change\nlabour,1\nmony,2",
            "moves.csv: line 3: the model has no row 'mony'; did you mean 'money'?"},
           {"name,change\nx1,1", "line 2: 'x1' is a column"},
           {"name,change\nmoney,1\nmoney,2", "line 3: 'money' already has a change in line 2"},
           {"name,change\nmoney,lots", "line 2: the change must be a number"},
           {"name,change\nmoney,1e30", "line 2: the change is too large"},
           {"money,1", "line 1: a direction file needs the header"},
           {"name,change\n", "lists no change"}}) {
    const SimulatedJob job = sweep_of(example, text);
    EXPECT_THAT([&] { return job.load(); }, testing::ThrowsMessage<io::InputError>(HasSubstr(message)));
  }
}

TEST(Sweep, TheCheckRefusesStepsThatWereTamperedWith) {
  const SimulatedJob job = sweep_of(example, "name,change\nlabour,4\nmoney,4");
  const io::Result good = job.finish();
  const auto fault_with_first_corner_at = [&](double theta) {
    const std::string exact = Rational::decimal(theta).text();
    io::Result result = with_cell(with_cell(good, "steps", "to", 0, theta), "steps", "to_exact", 0, exact);
    result = with_cell(with_cell(result, "steps", "from", 1, theta), "steps", "from_exact", 1, exact);
    return job.load()->check(result).value_or("none");
  };
  EXPECT_EQ(fault_with_first_corner_at(0.5), "none");
  EXPECT_THAT(fault_with_first_corner_at(0.499999999), HasSubstr("step 2 misses a row in exact arithmetic"));
  EXPECT_THAT(fault_with_first_corner_at(0.500000001), HasSubstr("step 2 starts at the wrong theta"));
  EXPECT_THAT(job.load()->check(with_cell(good, "steps", "objective", 2, 31.0)),
              testing::Optional(HasSubstr("wrong objective")));
  EXPECT_THAT(job.load()->check(with_cell(good, "steps", "to_closed", 0, true)),
              testing::Optional(HasSubstr("does not start where")));
}

}  // namespace
}  // namespace coppice::test
