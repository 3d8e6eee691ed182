#include <gmock/gmock.h>

#include "tests/io/reading.hpp"

namespace coppice::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string head = "NAME t\nROWS\n N cost\n L a\n G b\nCOLUMNS\n x cost 1 a 2\n y a 3 b 4\n";

TEST(Mps, ReadsSenseConstantRangesAndFurtherObjectives) {
  const LinearModel model = read(
      "NAME\nOBJSENSE\n MAX\nOBJNAME\n gain\nROWS\n N other\n N gain\n L l\n G g\n E up\n E down\n"
      "COLUMNS\n x gain 2 other 9\n x l 1 g 1\n x up 1 down 1\n"
      "RHS\n r gain -7 l 10\n r g 1 up 5\n down 5\nRANGES\n r l -4 g 2\n r up 3 down -3\nENDATA\n");
  EXPECT_TRUE(model.maximize);
  EXPECT_EQ(model.offset, 7);
  EXPECT_THAT(model.cost, ElementsAre(2));
  EXPECT_THAT(model.row_lower, ElementsAre(-infinity, 6, 1, 5, 2));
  EXPECT_THAT(model.row_upper, ElementsAre(infinity, 10, 3, 8, 5));
}

TEST(Mps, ReadsEveryBoundType) {
  struct Case {
    const char* lines;
    double lower;
    double upper;
    bool integer;
    bool semi;
  };
  for (const auto& [lines, lower, upper, integer, semi] :
       std::initializer_list<Case>{{" UP B x 4", 0, 4, false, false},
                                   {" UP x 4", 0, 4, false, false},
                                   {" UP B x 1e30", 0, infinity, false, false},
                                   {" UP B x -4", -infinity, -4, false, false},
                                   {" UP B x -4\n LO B x 0", 0, -4, false, false},
                                   {" LO B x -2", -2, infinity, false, false},
                                   {" FX B x 3", 3, 3, false, false},
                                   {" FR B x", -infinity, infinity, false, false},
                                   {" MI x\n UP B x 2", -infinity, 2, false, false},
                                   {" UP B x 2\n PL B x", 0, infinity, false, false},
                                   {" BV B x", 0, 1, true, false},
                                   {" BV x 1", 0, 1, true, false},
                                   {" LI B x 2\n ui B x 7", 2, 7, true, false},
                                   {" LO B x 2\n SC B x 7", 2, 7, false, true},
                                   {" SC B x\n LO B x 2", 2, infinity, false, true},
                                   {" SI B x 7", 0, 7, true, true}}) {
    const LinearModel model = read(head + "BOUNDS\n" + lines + "\nENDATA\n");
    EXPECT_EQ(std::tuple(model.lower[0], model.upper[0], model.is_integer(0), !model.semicontinuous.empty()),
              std::tuple(lower, upper, integer, semi))
        << lines;
  }
}

TEST(Mps, AMarkedIntegerIsBinaryUnlessItHasABound) {
  const LinearModel model = read(
      "ROWS\n N c\nCOLUMNS\n M 'MARKER' 'INTORG'\n x c 1\n y c 1\n M 'MARKER' 'INTEND'\n z c 1\nBOUNDS\n LO "
      "B y 0\nENDATA");
  EXPECT_THAT(model.upper, ElementsAre(1, infinity, infinity));
  EXPECT_THAT(model.integer, ElementsAre(1, 1, 0));
}

TEST(Mps, FixedFormatMayHaveBlanksInNames) {
  const LinearModel model = read(
      "NAME          A B\nROWS\n N  THE COST\n L  ROW 1\nCOLUMNS\n"
      "    COL 1     THE COST           1.5   ROW 1               2.\n"
      "RHS\n              ROW 1               8.\nBOUNDS\n UP BND 1     COL 1               3.\nENDATA\n");
  EXPECT_THAT(model.column_names, ElementsAre("COL 1"));
  EXPECT_THAT(row_of(model, 0), ElementsAre(Term{0, 2}));
  EXPECT_EQ(std::tuple(model.cost[0], model.row_upper[0], model.upper[0]), std::tuple(1.5, 8, 3));
}

TEST(Mps, DataMayStartInTheFirstColumnAndBeNamedLikeSections) {
  const LinearModel model = read("name\nrows\nN c\nL r\ncolumns\nRHS c 1 r 1\nrhs\nRHS r 4\nendata\n");
  EXPECT_THAT(model.column_names, ElementsAre("RHS"));
  EXPECT_THAT(model.row_upper, ElementsAre(4));
}

TEST(Mps, ReadsEveryDialectOfSets) {
  for (const char* set : {" S2 SOS s 1\n y 1\n x 2", " S2 s\n x:2\n y:1", " S2 SOS s 1\n SOS x 2\n SOS y 1",
                          " S2 SOS S1 1\n S1 y:1\n S1 x:2", " S2\n y 1\n x 2"}) {
    EXPECT_THAT(read(head + "SOS\n" + set + "\nENDATA").sets, ElementsAre(OrderedSet{2, {1, 0}})) << set;
  }
}

TEST(Mps, ReadsIndicators) {
  EXPECT_THAT(read(head + "BOUNDS\n BV B x\nINDICATORS\n IF b x 0\nENDATA").indicators,
              ElementsAre(Indicator{1, 0, false}));
}

TEST(Mps, WarnsOfASecondRightHandSide) {
  std::vector<std::string> warnings;
  EXPECT_EQ(read(head + "RHS\n one a 5\n two a 6\nENDATA", &warnings).row_upper[0], 5);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("line 11: the set 'two' is ignored")));
}

TEST(Mps, RefusesWithLineAndCause) {
  for (const auto& [tail, message] : std::initializer_list<std::pair<const char*, const char*>>{
           {"RHS\n r a 1", "line 10: the file ends without ENDATA"},
           {" z a one\nENDATA", "line 9: 'one' is not a number"},
           {" z a nan\nENDATA", "line 9: 'nan' is not a number"},
           {" z bb 1\nENDATA", "line 9: row 'bb' is not in ROWS; did you mean 'b'?"},
           {" z a\nENDATA", "line 9: expected a column name and"},
           {" x a 5\nENDATA", "line 9: column 'x' already has a coefficient in row 'a'"},
           {" z cost 1e26\nENDATA", "line 9: the cost 1e+26 is too large"},
           {"RHS\n r a 1\n r a 2\nENDATA", "line 11: row 'a' already has another value"},
           {"BOUNDS\n XX B x 1\nENDATA", "line 10: unknown bound type 'XX'"},
           {"BOUNDS\n UP B x\nENDATA", "line 10: expected a bound type"},
           {"BOUNDS\n UP B z 1\nENDATA", "line 10: column 'z' is not in COLUMNS"},
           {"BONDS\nENDATA", "line 9: unknown section 'BONDS'"},
           {"QUADOBJ\n x x 2\nENDATA", "line 9: quadratic terms (QUADOBJ) are not supported"},
           {"QCMATRIX a\n x x 2\nENDATA", "line 9: quadratic terms (QCMATRIX) are not supported"},
           {"ENDATA\nNAME q\nQSECTION\n x x 2\nENDATA", "line 11: quadratic terms (QSECTION)"},
           {"CSECTION c 0 QUAD\n x\nENDATA", "line 9: the section CSECTION is not supported"},
           {"SOS\n S3 SOS s 1\n x 1\nENDATA", "line 10: expected a set of type S1 or S2"},
           {"INDICATORS\n IF a x 1\nENDATA", "line 10: the indicator 'x' must be declared binary"}}) {
    EXPECT_THAT(refusal(head + tail), HasSubstr(std::string("model: ") + message));
  }
}

TEST(Mps, NoTruncationIsRead) {
  const std::string whole = head + "RHS\n r a 15\nBOUNDS\n UP B x 40\nENDATA";
  for (std::size_t size = 0; size < whole.size(); ++size) {
    EXPECT_THAT(refusal(whole.substr(0, size)), HasSubstr("model: line ")) << size;
  }
}

}  // namespace
}  // namespace coppice::test
