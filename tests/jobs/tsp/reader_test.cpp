#include "jobs/tsp/question.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::test {
namespace {

using testing::HasSubstr;

tsp::Question question_of(const std::string& text) {
  return tsp::read_question(io::decode_text(file_of(text)), {}, [](const std::string&) {});
}

std::vector<double> upper_lengths(const std::string& text) {
  const tsp::Instance instance = question_of(text).instance;
  EXPECT_TRUE(instance.is_symmetric) << text;
  std::vector<double> lengths;
  for (int from = 0; from < instance.size; ++from) {
    for (int to = from + 1; to < instance.size; ++to) lengths.push_back(instance.length(from, to));
  }
  return lengths;
}

TEST(TspReader, EveryLayoutGivesTheSameMatrix) {
  for (const auto& [layout, numbers] :
       Settings{{"FULL_MATRIX", "9999 1 2 3\n1 0 4 5 2 4\n0 6 3 5 6 100000000"},
                {"UPPER_ROW", "1 2 3 4 5 6"},
                {"LOWER_COL", "1 2 3 4 5 6"},
                {"LOWER_ROW", "1 2 4 3 5 6"},
                {"UPPER_COL", "1 2 4 3 5 6"},
                {"UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"},
                {"LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"},
                {"LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"},
                {"UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"}}) {
    std::string text =
        "NAME : a: b\nTYPE: TSP (a remark)\ndimension 4\nEDGE_WEIGHT_TYPE:EXPLICIT\nEDGE_WEIGHT_FORMAT : ";
    text.append(layout).append("\nEDGE_WEIGHT_SECTION\n").append(numbers);
    EXPECT_EQ(upper_lengths(text), (std::vector<double>{1, 2, 3, 4, 5, 6})) << layout;
  }
}

TEST(TspReader, EveryDistanceTypeRoundsInItsOwnWay) {
  const auto length = [](const std::string& type, const std::string& one, const std::string& other) {
    return upper_lengths("DIMENSION: 2\nEDGE_WEIGHT_TYPE: " + type + "\nNODE_COORD_SECTION\n1 " + one +
                         "\n2 " + other + "\nEOF\n")
        .at(0);
  };
  EXPECT_EQ(length("EUC_2D", "0 0", "3 4.2"), 5);
  EXPECT_EQ(length("EUC_2D", "0 0", "0 2.5"), 3);
  EXPECT_EQ(length("CEIL_2D", "0 0", "3 4.2"), 6);
  EXPECT_EQ(length("EUC_3D", "0 0 0", "2 3 6"), 7);
  EXPECT_EQ(length("MAN_2D", "0 0", "3.3 -4.3"), 8);
  EXPECT_EQ(length("MAN_3D", "0 0 0", "2 3 6"), 11);
  EXPECT_EQ(length("MAX_2D", "0 0", "3 -4.6"), 5);
  EXPECT_EQ(length("MAX_3D", "0 0 0", "2 3 6"), 6);
  EXPECT_EQ(length("ATT", "0 0", "10 0"), 4);
  EXPECT_EQ(length("ATT", "0 0", "30 10"), 10);
  // 0.30 is half a degree, of 111.324 km each; 1 is added before the cut.
  EXPECT_EQ(length("GEO", "0.30 0", "-0.30 0"), 112);
  EXPECT_EQ(length("XRAY1", "350 0 0", "10 15 5"), 2000);
  EXPECT_EQ(length("XRAY2", "350 0 0", "10 30 5"), 2000);
}

TEST(TspReader, AMatrixMayBeSavedInManyWays) {
  for (const char* text : {
           "0,5,7\n5,0,9.5\n7,9.5,0\n",
           ",5,7\n5,,9.5\n7,9.5,\n",
           "0\n5,0\n7,9.5,0\n",
           "0,,\n5,0,\n7,9.5,0\n",
           "0,5,7\n0,9.5\n0\n",
           "0,5,7\n0,0,9.5\n0,0,0\n",
           "Distances 2024\n0 5 7\n5 0 9.5\n7 9.5 0\n",
           "A B C\nA 0 5 7\nB 5 0 9.5\nC 7 9.5 0\n",
           ",X,Y,Z\nX,0,5,7\nY,5,0,9.5\nZ,7,9.5,0\n",
           ",101,102,103\n101,,5,7\n102,5,,9.5\n103,7,9.5,\n",
           "from,to,km\nA,B,5\nB,A,5\nA,C,7\nB,C,9.5\n",
           "0 5 7\n5 0 9.5\n7 9.5 0\n",
           "A,B,C\n0,5,7\n5,0,9.5\n7,9.5,0\n",
           ",A,B,C\nA,0,5,7\nB,5,0,9.5\nC,7,9.5,0\n",
           "km,A,B,C\nA,,5,7\nB,,,9.5\nC,,,\n",
           ",A,B,C\nA,0\nB,5,0\nC,7,9.5,0\n",
           ",C,A,B\nA,7,0,5\nB,9.5,5,0\nC,0,7,9.5\n",
           ",1,2,3\n1,0,5,7\n2,5,0,9.5\n3,7,9.5,0\n",
           ",1,2,3\n1,,5,7\n2,5,,9.5\n3,7,9.5,\n",
           "city,10,20,30\n10,0,5,7\n20,5,0,9.5\n30,7,9.5,0\n",
           "A,0,5,7\nB,5,0,9.5\nC,7,9.5,0\n",
           "\xef\xbb\xbf"
           "Road distances\r\n\r\n;A;B;C\r\nA;-;5;7\r\nB;5;-;9,5\r\n;;;\r\nC;7;9,5;-\r\n",
           "Road distances,,,\n,A,B,C\nA,0,5,7\nB,5,0,9.5\nC,7,9.5,0\n",
           "\tA\tB\tC\nA\t0\t5\t7\nB\t5\t0\t9.5\nC\t7\t9.5\t0\n",
           "0,5,7,\n5,0,9.5,\n7,9.5,0,\n",
           "From,To,Distance (km)\nA,B,5\nA,C,7\nB,C,9.5\n",
       }) {
    EXPECT_EQ(upper_lengths(text), (std::vector<double>{5, 7, 9.5})) << text;
  }
}

TEST(TspReader, ATriangleMayLackItsDiagonal) {
  for (const char* text : {"1 2 3\n4 5\n6\n", "1\n2,4\n3,5,6\n", "A\nB,1\nC,2,4\nD,3,5,6\n"})
    EXPECT_EQ(upper_lengths(text), (std::vector<double>{1, 2, 3, 4, 5, 6})) << text;
}

TEST(TspReader, WhatIsLeftOutIsNamed) {
  std::string said;
  tsp::read_question({"in", "name,x,y,height\n#1,0,0,1\nb,1,1,2\n"}, {},
                     [&](const std::string& message) { said += message; });
  EXPECT_THAT(said, testing::AllOf(HasSubstr("'height' is not used"), HasSubstr("line 2 starts with #")));
}

TEST(TspReader, CoordinatesMayBeSavedInManyWays) {
  for (const char* text : {"x,y\n0,0\n3,4\n0,1.5\n", "Stops\nY;Name;X\n0;a;0\n4;b;3\n1,5;c;0\n",
                           "name x y\na 0 0\nb 3 4\nc 0 1.5\n"})
    EXPECT_EQ(upper_lengths(text), (std::vector<double>{5, 1.5, std::sqrt(15.25)})) << text;
  EXPECT_NEAR(upper_lengths("city,lat,lon\npole,90,0\nshore,0,77\n").at(0), 10'007.557, 1e-3);
  const io::Result result = job_of("tsp", "stop,x,y\n\"Mill, old\",0,0\nb,1,1\nc,0,1\nd,1,0\n").finish();
  EXPECT_EQ(listed<std::string>(result, "tour"), (std::vector<std::string>{"Mill, old", "c", "b", "d"}));
  EXPECT_EQ(listed(result, "rows"), (std::vector<double>{1, 3, 2, 4}));
}

TEST(TspReader, BadInputIsRefusedWithItsLine) {
  const std::string head = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\n";
  for (const auto& [text, message] : Settings{
           {"", "line 1: this is no TSPLIB file"},
           {head, "has no NODE_COORD_SECTION"},
           {head + "NODE_COORD_SECTION\n1 0 0\n2 1 1\n",
            "line 5: the file ends where the number of a city should be"},
           {head + "NODE_COORD_SECTION\n1 0 0\n1 1 1\n", "line 5: city 1 is listed twice"},
           {head + "NODE_COORD_SECTION\n1 0 0 0\n2 1 1 1\n", "line 4: a city has a number and 2 coordinates"},
           {head + "FIXED_EDGES_SECTION\n1 2\n2 3\n3 1\n-1\n", "line 6: the fixed edges close a cycle"},
           {head + "FIXED_EDGES_SECTION\n1 2\n1 3\n1 4\n-1\n", "line 6: no tour can hold"},
           {"DIMENSION: 4\nEDGE_WEIGHT_TYPE: SPECIAL\n", "line 2: EDGE_WEIGHT_TYPE is one of ATT"},
           {"TYPE: CVRP\nDIMENSION: 4\n", "line 1: the TYPE must be TSP"},
           {"DIMENSION: 9000\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n", "too short"},
           {"name,x,y\na,0,0\na,1,1\n", "line 3: 'a' is already in line 2"},
           {"name,x,y\na,0,0\nb,1,\n", "line 3: the cell in column 3 is empty"},
           {"name;x;y\na;1,234;0\n", "line 2: the comma in '1,234' could mark thousands"},
           {"name,lat,lon\na,120,10\n", "line 2: a latitude goes"},
           {"1,2\n3,4\n5,6\n", "must be square"},
           {",A,B\nA,0,1\nC,1,0\n", "the column 'B' has no row"},
       }) {
    EXPECT_THAT(refusal_of("tsp", text), HasSubstr(message));
  }
}

}  // namespace
}  // namespace coppice::test
