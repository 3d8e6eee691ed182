#include "jobs/vertices/answer.hpp"
#include "tests/jobs/vertices/lists.hpp"

namespace coppice::vertices_test {
namespace {

using ::testing::HasSubstr;
using Vector = io::Table::Vector;

constexpr auto two_rows =
    "Maximize\n 4 x1 + 3 x2 + x3\nSubject To\n a: x1 + 2 x2 + 3 x3 <= 6\n b: 3 x1 + x2 + x3 <= 6\nEnd\n";
constexpr auto square = "H-representation\nbegin\n4 3 integer\n0 1 0\n0 0 1\n1 -1 0\n1 0 -1\nend\n";
constexpr auto trough = "begin\n3 4 rational\n0 1 0 0\n0 0 1 0\n1/2 -1 0 0\nend\n";

TEST(VerticesKnown, TwoRowsWithAndWithoutACardinality) {
  EXPECT_EQ(exact(answer_to(two_rows)),
            (Texts{"0 0 0", "2 0 0", "0 3 0", "0 0 2", "3/2 0 3/2", "6/5 12/5 0"}));
  const Texts sparse{"0 0 0", "2 0 0", "0 3 0", "0 0 2"};
  EXPECT_EQ(exact(answer_to(two_rows, {{"cardinality", "1"}})), sparse);
  EXPECT_EQ(exact(answer_to(two_rows, {{"limit", "1: x*"}})), sparse);
  EXPECT_EQ(exact(answer_to(two_rows, {{"limit", "0: a, b"}})), (Texts{"3/2 0 3/2", "6/5 12/5 0"}));
  EXPECT_EQ(answer_to(two_rows, {{"optimize", "true"}}).at<double>("objective"), 12);
  EXPECT_EQ(answer_to(two_rows, {{"optimize", "true"}, {"cardinality", "1"}}).at<double>("objective"), 9);
}

TEST(VerticesKnown, BinariesAreLimits) {
  const std::string knapsack =
      "Maximize\n x1\nSubject To\n 2 x1 + 3 x2 + 4 x3 <= 5\nBinaries\n x1 x2 x3\nEnd\n";
  EXPECT_EQ(exact(answer_to(knapsack)), (Texts{"0 0 0", "1 0 0", "0 1 0", "0 0 1", "1 1 0"}));
  EXPECT_EQ(exact(answer_to(knapsack, {{"relax", "true"}})).size(), 9U);
}

TEST(VerticesKnown, OrderedSetsAndSidesAreLimits) {
  const std::string box = "Maximize\n x + y\nSubject To\n x + y <= 9\nBounds\n x <= 2\n y <= 3\n";
  EXPECT_EQ(exact(answer_to(box + "SOS\n s: S1:: x:1 y:2\nEnd\n")), (Texts{"0 0", "2 0", "0 3"}));
  EXPECT_EQ(exact(answer_to(box + "End\n", {{"limit", "0: upper(x)"}})), (Texts{"2 0", "2 3"}));
  EXPECT_EQ(exact(answer_to(box + " x >= 1\nEnd\n", {{"cardinality", "1"}})), (Texts{"1 0", "2 0"}));
}

TEST(VerticesKnown, ComplementarityProblemsOfSection2) {
  const test::Settings lcp{{"lcp", "true"}};
  EXPECT_EQ(exact(answer_to("-1,0,0,1\n0,-1,0,2\n0,0,-1,3\n", lcp)).size(), 8U);
  EXPECT_EQ(exact(answer_to("-1 0 0 0 1\n0 -1 0 0 1\n0 0 -1 0 1\n0 0 0 -1 1\n", lcp)).size(), 16U);
  const std::string model = "Minimize\n x\nSubject To\n -2 x - y <= -5\n - x - 2 y <= -6\nEnd\n";
  EXPECT_EQ(exact(answer_to(model)), (Texts{"0 5", "6 0", "4/3 7/3"}));
  for (const std::string& text : std::vector<std::string>{
           model, "2,1,-5\n1,2,-6\n", "x;y;q\n1;0,5;-2,5\n1/2;1;-3\n", ",x,y,,q\ny,1,2,,-6\nx,2,1,,-5\n",
           "row,Q,x,y\na,-5,2,1\nb,-6,1,2\n", "begin\n2 3 integer\n-5 2 1\n-6 1 2\nend\n"}) {
    const io::Result result = answer_to(text, lcp);
    EXPECT_EQ(exact(result), Texts{"4/3 7/3"}) << text;
    EXPECT_EQ(exact(result, "rays"), Texts{}) << text;
  }
}

TEST(VerticesKnown, EachVariableAndSlackCountsOnce) {
  // The slack of r1 is x1, and both are positive together.
  EXPECT_EQ(exact(answer_to(square, {{"limit", "1: x1, r1"}})), (Texts{"0 0", "0 1"}));
  const std::string head = "Maximize\n x\nSubject To\n";
  EXPECT_EQ(answer_to(head + " x >= 0\nBounds\n x >= 1\nEnd\n", {{"lcp", "true"}}).status(), "infeasible");
  const std::string set = head + " x + y <= 2\nSOS\n s: S1:: x:1 y:2\nEnd\n";
  EXPECT_EQ(exact(answer_to(set, {{"limit", "1: lower(*)"}})), (Texts{"0 0", "2 0", "0 2"}));
  EXPECT_EQ(exact(answer_to("nonnegative\nbegin\n1 2 integer\n-1 1\nend\n",
                            {{"lcp", "true"}, {"limit", "1: lower(*)"}})),
            Texts{"1"});
  const std::string namesakes = head + " x: x <= 2\nEnd\n";
  EXPECT_EQ(exact(answer_to(namesakes, {{"limit", "0: x"}})), Texts{"0"});
  EXPECT_EQ(exact(answer_to(namesakes, {{"limit", "0: row(x)"}})), Texts{"2"});
}

TEST(VerticesInput, TablesHoldFractionsAnywhere) {
  const test::Settings lcp{{"lcp", "true"}};
  for (const char* text : {"2/7,1/7,-5/7\n1/5,2/5,-6/5\n", "2/7 1/7 -5/7\n1/5 2/5 -6/5",
                           "x;y;q\n2;1;-10/2\n1;2; -12/2\n", "constant,x,y\n-5,2,1\n-6,1,2\n"})
    EXPECT_EQ(exact(answer_to(text, lcp)), Texts{"4/3 7/3"}) << text;
  EXPECT_EQ(exact(answer_to("1,-1.00000000000000000001\n", lcp)),
            Texts{"100000000000000000001/100000000000000000000"});
}

TEST(VerticesKnown, ARayMustKeepTheLimitsFromSomeVertex) {
  EXPECT_EQ(exact(answer_to("0,0\n", {{"lcp", "true"}}), "rays"), Texts{"1"});
  EXPECT_EQ(exact(answer_to("0,1\n", {{"lcp", "true"}}), "rays"), Texts{});
  const std::string model = "Maximize\n x + y\nSubject To\n y >= 1\n y <= 2\nEnd\n";
  EXPECT_EQ(answer_to(model, {{"optimize", "true"}}).status(), "unbounded");
  EXPECT_EQ(answer_to(model, {{"optimize", "true"}, {"cardinality", "1"}}).at<double>("objective"), 2);
  EXPECT_EQ(answer_to(model, {{"optimize", "true"}, {"cardinality", "0"}}).status(), "infeasible");
}

TEST(VerticesKnown, TheBestVertexOfSection5IsNotTheSupremum) {
  const std::string model = "Maximize\n y1 + y2\nSubject To\n y1 + y3 = 1\n y2 + y4 = 1\nEnd\n";
  for (const char* limit : {"=1: y3, y4", ">=1: y3, y4"})
    EXPECT_EQ(answer_to(model, {{"optimize", "true"}, {"limit", limit}}).at<double>("objective"), 1);
}

TEST(VerticesKnown, TwoRaysAloneAreAdjacent) {
  EXPECT_EQ(exact(answer_to("begin\n2 2 integer\n0 1\n3 -2\nend\n")), (Texts{"0", "3/2"}));
}

TEST(VerticesKnown, LinesRaysAndEmptiness) {
  const io::Result result = answer_to(trough);
  EXPECT_EQ(exact(result), (Texts{"0 0 0", "1/2 0 0"}));
  EXPECT_EQ(exact(result, "rays"), Texts{"0 1 0"});
  EXPECT_EQ(exact(result, "lines"), Texts{"0 0 1"});
  EXPECT_EQ(answer_to(std::string(trough) + "minimize\n0 0 0 1\n", {{"optimize", "true"}}).status(),
            "unbounded");
  EXPECT_EQ(exact(answer_to("begin\n0 3 integer\nend\n"), "lines").size(), 2U);
  const io::Result empty = answer_to("begin\n2 3 integer\n-1 1 0\n0 -1 0\nend\n");
  EXPECT_EQ(empty.status(), "infeasible");
  EXPECT_EQ(exact(empty, "lines"), Texts{});
}

TEST(VerticesKnown, NoPointReachesAnInfiniteSide) {
  for (const std::string rest :
       {"x >= 1e30", "x <= -1e30", "x = 1e30", "x = -1e30", "x >= 1\nBounds\n x <= -1e30"})
    EXPECT_EQ(answer_to("Minimize\n x\nSubject To\n " + rest + "\nEnd\n").status(), "infeasible") << rest;
}

TEST(VerticesKnown, WhatIsWrittenLeadsBack) {
  EXPECT_EQ(exact(answer_to(vertices::cdd_text(answer_to(trough))), "facets"),
            (Texts{"0 1 0 0", "0 0 1 0", "1 -2 0 0"}));
  const io::Result point = answer_to("V-representation\nbegin\n***** 3 real\n1 0.1 2e1\nend\n");
  EXPECT_EQ(point.at<std::int64_t>("dimension"), 0);
  EXPECT_EQ(exact(point, "facets"), Texts{});
  EXPECT_EQ(exact(answer_to(vertices::cdd_text(point))), Texts{"1/10 20"});
  const io::Result cone = answer_to("V-representation\nbegin\n2 3 integer\n0 1 0\n0 1 1\nend\n");
  EXPECT_THAT(vertices::summarise(cone), HasSubstr("facets\n  x2 >= 0\n  x1 - x2 >= 0\n"));
}

TEST(VerticesKnown, NumbersOfAnySizeStayExact) {
  const io::Result result =
      answer_to("nonnegative\nbegin\n1 2 real\n1e400 -3\nend\nmaximize 0 1\n", {{"optimize", "true"}});
  EXPECT_EQ(result.at<std::string>("objective_exact"), "1" + std::string(400, '0') + "/3");
  // The checker's prime divides this determinant.
  EXPECT_EQ(exact(answer_to("begin\n2 3 integer\n1 1 1\n1 1 2147483648\nend\n")), Texts{"-1 0"});
}

TEST(VerticesInput, RefusalsGiveTheLineAndTheCause) {
  const auto expect = [](const std::string& text, const char* cause, const test::Settings& settings = {}) {
    EXPECT_THAT(test::refusal_of(kind, text, settings), HasSubstr(cause));
  };
  expect("begin\n2 2 integer\n0 1\nend\n", "line 4: the matrix has fewer numbers");
  expect("begin\n1 2 integer\n0 1\n1 1\nend\n", "line 4: found '1' after all the numbers");
  expect("begin\n1 2 integer\n0 1\n", "it may be truncated");
  expect("begin\n1 2 integer\n0 1/0\nend\n", "line 3: expected a number, but found '1/0'");
  expect("H-representation\nbegin\n1 2 float\n", "line 3: expected integer, rational or real");
  expect("begin\n1 2000000000 integer\n", "the limit is 3000");
  expect("linearity 1 2\nbegin\n1 2 integer\n0 1\nend\n", "line 1: the linearity names row 2");
  expect("linearity 1 1 2\nbegin\n2 2 integer\n0 1\n0 1\nend\n", "more rows than it announces");
  expect("V-representation\nlinearity 1 1\nbegin\n1 2 integer\n1 1\nend\n", "which is a point");
  expect("V-representation\nbegin\n1 2 integer\n-1 1\nend\n", "line 4: a point starts with 1");
  expect("V-representation\nbegin\n1 2 integer\n1 1\nend\n", "needs inequalities", {{"lcp", "true"}});
  expect(std::string(square) + square, "after the matrix");
  expect(trough, "'x3' is in a limit, so it needs a lower bound", {{"cardinality", "1"}});
  expect(square, "has no objective", {{"optimize", "true"}});
  expect(square, "has no variable or row named 'x3'", {{"limit", "1: x3"}});
  expect(square, "--limit takes a count and names", {{"limit", "x1, x2"}});
  expect(square, "4 rows for 2", {{"lcp", "true"}});
  expect(",x,y,q\ny,1,2,-6\nX,2,1,-5\n", "line 3: other rows are named after", {{"lcp", "true"}});
  expect(",x,y,q\ny,1,2,-6\ny,2,1,-5\n", "line 3: two rows are named 'y'", {{"lcp", "true"}});
  expect("2,1,-5\n1,2,-6\n", "a table [M q] needs --lcp");
  expect("1,2\n3,4\n", "one column more than rows", {{"lcp", "true"}});
  expect("Minimize\n x\nSubject To\n x <= 4\nGenerals\n x\nEnd\n", "--relax ignores integrality");
}

/// The result with other vertices, each consistent in itself.
io::Result with_vertices(io::Result result, const std::vector<Vector>& points) {
  io::Table table;
  for (const Vector& point : points) {
    std::string text;
    for (const double value : point) text += Rational(value).text() + " ";
    table.add("values", point);
    table.add("exact", text);
  }
  result.set("vertices", table);
  result.set("count", std::ssize(points));
  return result;
}

TEST(VerticesChecker, RejectsFalsifiedLists) {
  const io::Result result = answer_to(square);
  const auto fault = [&](const io::Result& forged, const test::Settings& settings = {}) {
    return test::job_of(kind, square, settings).load()->fault_in(forged).value_or("none");
  };
  EXPECT_EQ(fault(with_vertices(result, {{0, 0}, {0, 1}, {1, 0}, {1, 1}})), "none");
  EXPECT_THAT(fault(with_vertices(result, {{0, 0}, {0, 1}, {1, 0}, {1, 2}})), HasSubstr("breaks a row"));
  EXPECT_THAT(fault(with_vertices(result, {{0, 0}, {0, 1}, {1, 0}, {1, 0.5}})), HasSubstr("not extreme"));
  EXPECT_THAT(fault(with_vertices(result, {{0, 0}, {0, 1}, {1, 0}, {0, 1}})), HasSubstr("twice"));
  EXPECT_THAT(fault(with_vertices(result, {{0, 0}, {0, 1}, {1, 0}})), HasSubstr("not complete"));
  EXPECT_THAT(fault(result, {{"cardinality", "1"}}), HasSubstr("breaks a limit"));
  EXPECT_THAT(fault(test::with_cell(result, "vertices", "values", 0, Vector{0, 1})), HasSubstr("differs"));
  io::Result forged = result;
  forged.set("lines", result.at<io::Table>("vertices"));
  EXPECT_THAT(fault(forged), HasSubstr("does not hold"));
  forged = result;
  forged.set("status", "stopped");
  EXPECT_THAT(fault(forged), HasSubstr("gives a count"));
}

TEST(VerticesChecker, RejectsFalsifiedOptima) {
  const test::SimulatedJob job = test::job_of(kind, two_rows, {{"optimize", "true"}});
  for (const auto& [key, value] : std::map<std::string, io::Value>{
           {"objective", 13.0}, {"bound", 11.0}, {"status", "unbounded"}, {"solution", io::NamedValues()}}) {
    io::Result forged = job.finish();
    forged.set(key, value);
    EXPECT_NE(job.load()->fault_in(forged), std::nullopt) << key;
  }
}

}  // namespace
}  // namespace coppice::vertices_test
