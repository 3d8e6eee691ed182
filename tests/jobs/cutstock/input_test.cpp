#include "jobs/cutstock/question.hpp"
#include "tests/jobs/cutstock/cutting.hpp"

namespace coppice::test::cutting {
namespace {

using ::testing::HasSubstr;
using ::testing::Optional;

const std::string table_legs =
    "name,size,quantity,capacity\nleg,0.7,8,2.4\nrail,1.0,3,\nbrace,0.7,1,\nspare,9,0,\n";

TEST(CutstockInput, AllFormatsGiveTheSamePlan) {
  const io::Result plan = job_of("cutstock", "4\n10\n6\n4\n6\n3\n").finish();
  EXPECT_EQ(number(plan, "objective"), 2);
  EXPECT_EQ(job_of("cutstock", "3\r\n10\r\n3\t1\r\n\r\n6\t2\r\n4\t1\r\n").finish(), plan);
  EXPECT_EQ(job_of("cutstock", "4 10\n6 4 6 3\n").finish(), plan);
  EXPECT_EQ(job_of("cutstock", "2\n a\n 5 1 1\n2\n b\n 10 4 2\n6\n4\n6\n3\n", {{"problem", "2"}}).finish(),
            plan);
  EXPECT_EQ(job_of("cutstock", "Qty;Length (m);Name\n2;6;6\n1;4;4\n1;3,0;3\n", {{"capacity", "10"}}).finish(),
            plan);
  for (const char* nameless :
       {"weight\n6\n4\n6\n3\n", "size pcs\n3 1\n6 2\n4 1\n", "Piece,Length\n1,6\n2,4\n3,6\n4,3\n",
        "material,size\noak,6\noak,4\noak,6\noak,3\n"})
    EXPECT_EQ(job_of("cutstock", nameless, {{"capacity", "10"}}).finish(), plan) << nameless;
  EXPECT_EQ(optimum_of("cutstock", "4\n10\n6\n4\n6\n3\n", {{"capacity", "9.5"}}), 3);
}

TEST(CutstockInput, ColumnsInDoubtGetAWarning) {
  const auto read = [](const std::string& text) {
    const io::InputFile file = file_of(text, "input");
    const Options options(Settings{{"capacity", "10"}});
    std::string said;
    const io::Warn warn = [&](const std::string& warning) { said += warning; };
    for (const cutstock::Item& item : cutstock::read_question({file, options, warn, {}}).items)
      said += " " + item.name;
    return said;
  };
  EXPECT_THAT(read("length,number\n4,7\n3,9\n"), HasSubstr("'number' is not read as quantities"));
  EXPECT_THAT(read("size,Material\n4,oak\n3,pine\n"), HasSubstr("a bar may mix them"));
  EXPECT_EQ(read("No.,size,pieces,material\n1,4,7,oak\n2,4,9,oak\n"), " 1 2");
}

TEST(CutstockInput, DecimalsAreExact) {
  EXPECT_EQ(optimum_of("cutstock", "size\n0.1\n0.2\n", {{"capacity", "0.3"}}), 1);
  EXPECT_EQ(optimum_of("cutstock", "size\n0.1\n0.20000000000001\n", {{"capacity", "0.3"}}), 2);
  EXPECT_EQ(number(job_of("cutstock", table_legs).finish(), "waste"), 0.3);
}

TEST(CutstockInput, TheKerfLiesBetweenPieces) {
  EXPECT_EQ(optimum_of("cutstock", "1\n100\n32 3\n", {{"kerf", "2"}}), 1);
  EXPECT_EQ(optimum_of("cutstock", "1\n100\n32 3\n", {{"kerf", "2.001"}}), 2);
  EXPECT_EQ(optimum_of("cutstock", "1\n100\n100 3\n", {{"kerf", "500"}}), 3);
}

TEST(CutstockInput, TinyPiecesMayComeInBillions) {
  EXPECT_EQ(optimum_of("cutstock", "3\n1000000000\n600000000 5\n350000000 3\n1 1000000000\n"), 6);
}

TEST(CutstockInput, AnItemThatIsTooLargeIsNamed) {
  const io::Result result = job_of("cutstock", table_legs, {{"capacity", "0.9"}}).finish();
  EXPECT_EQ(result.status(), "infeasible");
  EXPECT_THAT(result.at<std::string>("note"), HasSubstr("'rail' in line 3"));
}

TEST(CutstockInput, BadInputIsRefused) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"3\n10\n4\n0\n5\n", "line 4: a size must be above 0"},
      {"2\n10\n4 1.5\n5 1\n", "line 3: a quantity must be a whole number"},
      {"2\n10\n5 1e12\n4 1\n", "line 4: the quantities may add up to at most 1e12"},
      {"1\n-10\n4\n", "line 2: the capacity must be above 0"},
      {"3\n10\n4\n5\n", "a size"},
      {"1\n10\n4\n5\n6\n", "line 4"},
      {"2\n10\n4 1\n", "a size"},
      {"1\n10\n4 0\n", "nothing to cut"},
      {"1\n1e15\n0.1\n", "too fine"},
      {"name,size\na,3\n", "give --capacity"},
      {"name,size,capacity\na,3,9\nb,3,8\n", "line 3: this is a second capacity"},
      {"name,size,capacity\na,3,9\na,4,9\n", "line 3: 'a' is already in line 2"},
      {"from,to\n1,2\n", "no table with the columns name,size,quantity"}};
  for (const auto& [text, message] : cases) EXPECT_THAT(refusal_of("cutstock", text), HasSubstr(message));
  EXPECT_THAT(refusal_of("cutstock", "40\n30\n", {{"capacity", "90"}}), HasSubstr("needs a header"));
  EXPECT_THAT(refusal_of("cutstock", table_legs, {{"problem", "2"}}), HasSubstr("holds 1 problem"));
  EXPECT_THAT(refusal_of("cutstock", "1\n10\n4 1e9\n", {{"method", "arc-flow"}}),
              HasSubstr("10 million bars"));
}

TEST(CutstockChecker, RejectsFalsifiedResults) {
  const SimulatedJob simulated = job_of("cutstock", table_legs);
  const io::Result result = simulated.finish();
  const std::unique_ptr<Job> job = simulated.load();
  const auto with = [&](const char* key, io::Value value) {
    io::Result changed = result;
    changed.set(key, std::move(value));
    return job->fault_in(changed);
  };
  const auto with_pieces = [&](const char* name, double count) {
    return job->fault_in(with_cell(result, "patterns", "pieces", 0, io::Table::List({{name}, {count}})));
  };
  EXPECT_THAT(with_pieces("leg", 4), Optional(HasSubstr("does not fit")));
  EXPECT_THAT(with_pieces("leg", 1.5), Optional(HasSubstr("not whole")));
  EXPECT_THAT(with_pieces("top", 1), Optional(HasSubstr("no item 'top'")));
  EXPECT_THAT(job->fault_in(with_cell(result, "patterns", "count", 0, 1.0)), Optional(HasSubstr("quantity")));
  EXPECT_THAT(job->fault_in(with_cell(result, "patterns", "waste", 0, 1.0)), Optional(HasSubstr("waste of")));
  EXPECT_THAT(with("waste", 0.0), Optional(HasSubstr("total waste")));
  EXPECT_THAT(with("objective", 3.0), Optional(HasSubstr("costs 4")));
  EXPECT_THAT(with("bound", 3.0), Optional(HasSubstr("gap")));
  EXPECT_THAT(with("price_bound", 4.0), Optional(HasSubstr("give a bound")));
  EXPECT_THAT(with("patterns", io::Null()), Optional(HasSubstr("no plan")));

  io::Result overpaid = result;
  overpaid.set("prices", io::NamedValues{{"leg", "rail", "brace"}, {1, 1, 1}});
  overpaid.set("price_limit", 3.0);
  overpaid.set("price_bound", 4.0);
  EXPECT_EQ(job->fault_in(overpaid), std::nullopt);
  overpaid.set("prices", io::NamedValues{{"leg", "rail", "brace"}, {1, 1, 0}});
  overpaid.set("price_bound", 11.0 / 3);
  EXPECT_EQ(job->fault_in(overpaid), std::nullopt);
  overpaid.set("prices", io::NamedValues{{"leg", "rail", "brace"}, {1, 0, 2}});
  overpaid.set("price_bound", 10.0 / 3);
  EXPECT_THAT(job->fault_in(overpaid), Optional(HasSubstr("worth more than the price limit")));
}

TEST(CutstockReport, DrawsEachPieceOfEachPattern) {
  const SimulatedJob job = job_of("cutstock", "2\n100\n32 6\n100 1\n", {{"kerf", "2"}});
  const std::vector<io::Figure> figures = job.kind.draw({job.input, job.options, {}, {}}, job.finish());
  const auto& chart = std::get<io::Gantt>(figures.at(0));
  EXPECT_EQ(chart.rows.size(), 2);
  ASSERT_EQ(chart.bars.size(), 4);
  EXPECT_EQ(chart.bars[2].start, 68);
  EXPECT_EQ(chart.bars[2].end, 100);
}

}  // namespace
}  // namespace coppice::test::cutting
