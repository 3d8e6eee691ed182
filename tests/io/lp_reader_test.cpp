#include <gmock/gmock.h>

#include "tests/io/reading.hpp"

namespace coppice::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string lp_head = "Minimize\n x + y\nSubject To\n";

TEST(LpFormat, ConstantsAndRepeatedVariablesAddUp) {
  const LinearModel model =
      read("max\n 3 + 2x - - y \\ comment\n + 4 * x - 1\nst\n 2 x + 5 + y - y + x <= 12\nend");
  EXPECT_TRUE(model.maximize);
  EXPECT_EQ(model.offset, 2);
  EXPECT_THAT(model.cost, ElementsAre(6, 1));
  EXPECT_THAT(row_of(model, 0), ElementsAre(Term{0, 3}));
  EXPECT_THAT(model.row_upper, ElementsAre(7));
}

TEST(LpFormat, ReadsEveryFormOfRow) {
  const LinearModel model =
      read(lp_head +
           " x => 1\n -x =< 2\n R1: -3 <= x + y <= 4\n 9 >= y >= 8\n 5 <= x\n e:\n x\n ==\n -6\n 0 >= -1\n" +
           "Lazy Constraints\n y < 7\nUser Cuts\n y > 1\nEnd");
  EXPECT_THAT(model.row_lower, ElementsAre(1, -infinity, -3, 8, 5, -6, -1, -infinity, -infinity));
  EXPECT_THAT(model.row_upper, ElementsAre(infinity, 2, 4, 9, infinity, -6, infinity, 7, infinity));
  EXPECT_EQ(model.row_names[0], "R1_");
}

TEST(LpFormat, ReadsEveryFormOfBound) {
  const LinearModel model =
      read(lp_head + "Bounds\n -inf <= x <= 4\n y Free\n 2 <= a\n b = -1.5\n c >= -1e30\n 5 >= d >= 1\n" +
           " e <= 0\nGenerals\n a b\nBinaries\n e f\nSemi-Continuous\n d\nEnd");
  EXPECT_THAT(model.lower, ElementsAre(-infinity, -infinity, 2, -1.5, -infinity, 1, 0, 0));
  EXPECT_THAT(model.upper, ElementsAre(4, infinity, infinity, -1.5, infinity, 5, 0, 1));
  EXPECT_THAT(model.integer, ElementsAre(0, 0, 1, 1, 0, 0, 1, 1));
  EXPECT_THAT(model.semicontinuous, ElementsAre(5));
}

TEST(LpFormat, KeywordsAndBracketsMayBeNames) {
  const LinearModel model = read(
      "min\n bin + end + x[1,-2] + 2e + 3e1f\nst\n max: bin >= 1\n end + st <= 4\nbounds\n bin <= 3\n end "
      "free\n"
      "general\n bin\n end\nend\n");
  EXPECT_THAT(model.column_names, ElementsAre("bin", "end", "x[1,-2]", "e", "f", "st"));
  EXPECT_THAT(model.cost, ElementsAre(1, 1, 1, 2, 30, 0));
  EXPECT_THAT(model.integer, ElementsAre(1, 1, 0, 0, 0, 0));
}

TEST(LpFormat, AListMayNameAColumnLikeAKeywordInTheMargin) {
  const std::string start = "Minimize\nOBJ: bin + end + x\nSubject To\n";
  const LinearModel model = read(start + "Generals\nbin\nend\nx\nend\n");
  EXPECT_THAT(model.integer, ElementsAre(1, 1, 1));
  EXPECT_THAT(model.upper, ElementsAre(infinity, infinity, infinity));
  EXPECT_THAT(refusal(start + "gen\nbin\nx\nend\n"),
              HasSubstr("line 5: 'bin' could be a column or a section"));
}

TEST(LpFormat, TheObjectiveMayBeEmptyOrConstant) {
  EXPECT_THAT(read("Minimize\n obj:\nSubject To\n x >= 1\nEnd").cost, ElementsAre(0));
  EXPECT_EQ(read("Minimize\n 5\nSubject To\n x >= 1\nEnd").offset, 5);
  EXPECT_EQ(read("Minimize\nEnd").column_count(), 0);
}

TEST(LpFormat, ReadsSetsAndIndicators) {
  const LinearModel model =
      read(lp_head +
           " g: z = 0 -> x + y >= 2\n z = 1\nBinary\n z\nSOS\n s1: S2:: y:2 x:3\n z:-1\n S1:: x:1 y:2\nEnd");
  EXPECT_THAT(model.indicators, ElementsAre(Indicator{0, 2, false}));
  EXPECT_THAT(model.row_lower, ElementsAre(2, 1));
  EXPECT_THAT(model.sets, ElementsAre(OrderedSet{2, {2, 1, 0}}, OrderedSet{1, {0, 1}}));
}

TEST(LpFormat, RefusesWithLineAndCause) {
  for (const auto& [tail, message] : std::initializer_list<std::pair<const char*, const char*>>{
           {" x <= 1\n", "line 4: the file ends without End"},
           {" x y <= 1\nEnd", "line 4: expected +, -, <=, >= or =, but found 'y'"},
           {" x <= 2 y\nEnd", "line 4: expected the end of the row"},
           {" x <= y\nEnd", "line 4: expected a number, but found 'y'"},
           {" 1,5 x <= 2\nEnd", "line 4: '1,5' is not a number"},
           {" 1 <= x >= 2\nEnd", "line 4: both relations of a range"},
           {" c: x <= 1\n c: y <= 1\nEnd", "line 5: there is already a row named 'c'"},
           {" x + [ x ^ 2 ] <= 1\nEnd", "line 4: quadratic terms are not supported"},
           {" x * y <= 1\nEnd", "line 4: quadratic terms are not supported"},
           {" x^2 <= 1\nEnd", "line 4: quadratic terms are not supported"},
           {" x = 1 <-> y <= 1\nEnd", "line 4: two-way indicators"},
           {" x = 1 -> y <= 1\nEnd", "line 4: the indicator 'x' must be declared binary"},
           {"General Constraints\n g: x = MAX ( y )\nEnd",
            "line 4: the section 'General' (general or piecewise terms)"},
           {"Maximize\n y\nEnd", "line 5: several objectives are not supported"},
           {"SOS\n s: S2:: x:1 y:1\nEnd", "line 5: 'y' has the weight of another member"},
           {"End\n x >= 1", "line 5: found 'x' after End"}}) {
    EXPECT_THAT(refusal(lp_head + tail), HasSubstr(std::string("model: ") + message));
  }
  EXPECT_THAT(refusal("Minimize\n x + [ x ^ 2 ] / 2\nEnd"), HasSubstr("line 2: quadratic terms"));
}

TEST(LpFormat, NoTruncationIsRead) {
  const std::string whole = lp_head + " c: 2 x + 30 y >= 15\nBounds\n x <= 40\nGenerals\n x y\nEnd";
  for (std::size_t size = 0; size < whole.size(); ++size) {
    EXPECT_THAT(refusal(whole.substr(0, size)), HasSubstr("model: line ")) << size;
  }
}

}  // namespace
}  // namespace coppice::test
