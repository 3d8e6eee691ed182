#include <gmock/gmock.h>

#include "io/model/model_reader.hpp"
#include "tests/io/reading.hpp"

namespace coppice::test {
namespace {

using testing::HasSubstr;

LinearModel read(const std::string& text, std::optional<std::uint64_t> problem = {},
                 const std::string& format = "") {
  return io::read_model(io::decode_text(file_of(text)), format, [](const std::string&) {}, problem);
}

TEST(OrLibrary, SetPartitioning) {
  const LinearModel wanted =
      read("min\n 5 x1 + 2.5 x2 + 4 x3\nst\n r1: x1 + x2 = 1\n r2: x1 + x3 = 1\nbin\n x1 x2 x3\nend");
  EXPECT_EQ(read("2 3\r\n5 2 2 1\r\n2.5 1 1\r\n4 1 2\r\n"), wanted);
  EXPECT_EQ(read(" 2 3\n5\n2 1\n2 2.5 1 1 4 1 2"), wanted);
}

TEST(OrLibrary, KnapsacksInBothLayoutsAloneAndInCollections) {
  const LinearModel wanted = read(
      "max\n 7 x1 + 8.5 x2 + 9 x3\nst\n r1: x1 + 3 x3 <= 10\n r2: 4 x1 + 5 x2 + 6 x3 <= 11\nbin\n x1 x2 "
      "x3\nend");
  const std::string first = "3 2 0\n7 8.5 9\n1 0 3\n4 5 6\n10 11\n";
  const std::string second = "2 3 // rows, items\n7 8.5 9\n10 11\n1 0 3\n4 5 6\n\n17.5\n";
  EXPECT_EQ(read(first), wanted);
  EXPECT_EQ(read(second), wanted);
  EXPECT_EQ(read("2\n1 1 0 5 5 5\n" + first, 2), wanted);
  EXPECT_EQ(read("Some words on the\nproblem here\n and an example:\n1 1 4 4 4 4\n+++\nproblem A.DAT\n+++\n1 "
                 "1 5 5 5 5\n+++\n"
                 "problem B.DAT\n+++\n" +
                     second,
                 2),
            wanted);
}

TEST(OrLibrary, FaultsHaveTheirLineAndCause) {
  for (const auto& [text, message] : std::initializer_list<std::pair<const char*, const char*>>{
           {"2 2\n5 2 1 3\n4 1 2", "line 2: expected a row from 1 to 2, but found 3"},
           {"2 2\n5 2 1 1\n4 1 2", "line 2: column 1 has a row twice"},
           {"2 2\n5 2 1 2\n4 1", "line 3: the file ends where a row should be"},
           {"2 1\n5 2 1 2\n4 1 2 9", "line 3: found '4' after all"},
           {"1\n2 1 0\n3 x\n", "line 3: expected a profit, but found 'x'"},
           {"1000000000 1000000000\n", "line 1: expected the number of rows from 1 to"},
           {"1 1\n1 1 1", "none"},
           {"1 2\n1 1 1\n1 1 1", "give --format setpart or mknap2"}}) {
    std::string fault = "none";
    try {
      read(text);
    } catch (const io::InputError& error) {
      fault = error.what();
    }
    EXPECT_THAT(fault, HasSubstr(message));
  }
  EXPECT_TRUE(read("1 2\n1 1 1\n1 1 1", {}, "mknap2").maximize);
  EXPECT_THAT([] { return read("2\n1 1 0 5 5 5\n1 1 0 5 5 5", 3); },
              testing::ThrowsMessage<io::InputError>(HasSubstr("holds 2 problems")));
}

}  // namespace
}  // namespace coppice::test
