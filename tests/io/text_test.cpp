#include <gmock/gmock.h>
#include <zlib.h>

#include "io/model/solution_file.hpp"
#include "io/text/name_table.hpp"
#include "io/text/words.hpp"
#include "tests/io/reading.hpp"

namespace coppice::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

std::string gzip(std::string text) {
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string packed(text.size() + 1000, '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

std::string decoded(const std::string& bytes) { return io::decode_text(file_of(bytes)).content; }

TEST(Text, EveryEncodingGivesTheSameText) {
  for (const std::string& bytes :
       {"a \xc3\xa9\nb\n"s, "\xef\xbb\xbf"s + "a \xc3\xa9\r\nb\r\n", "a \xe9\rb\r"s, "a\xa0\xe9\nb\n\x1a"s,
        "\xff\xfe"s + "a\0 \0\xe9\0\n\0b\0\n\0"s, "\0a\0 \0\xe9\0\n\0b\0\n"s,
        gzip("a \xe9\n") + gzip("b\n")}) {
    EXPECT_EQ(decoded(bytes), "a \xc3\xa9\nb\n");
  }
}

TEST(Text, GzipLargerThanABlockComesBackWhole) {
  const std::string text(1'000'000, 'x');
  EXPECT_EQ(decoded(gzip(text)), text);
}

TEST(Text, TruncatedGzipAndBinaryDataAreNamed) {
  const std::string packed = gzip("Minimize\n x\nEnd\n");
  EXPECT_THAT(refusal(packed.substr(0, packed.size() - 3)),
              HasSubstr("model: line 4: the gzip data ends early"));
  EXPECT_THAT(refusal("NAME\nBZh9\0\1"s), HasSubstr("line 2: this is binary data"));
  EXPECT_THAT(refusal(""), HasSubstr("line 1: the file holds no model"));
  EXPECT_THAT(refusal("\nfrom,to\n"), HasSubstr("line 2: found 'from,to'"));
}

TEST(NameTable, NamesThatBeginAlikeStayApart) {
  std::vector<std::string> names{"", std::string(1, '\0')};
  for (int number = 0; number < 1000; ++number) {
    for (const char* stem : {"x", "shipped_from_"}) names.push_back(stem + std::to_string(number));
  }
  io::NameTable table;
  for (int number = 0; number < count_of(names); ++number)
    ASSERT_EQ(table.add(names[number], number), number);
  for (int number = 0; number < count_of(names); ++number) {
    EXPECT_EQ(table.add(names[number], 7), number);
    EXPECT_EQ(table.find(std::string(names[number])), number);
    EXPECT_EQ(table.find(names[number] + "_"), std::nullopt);
  }
}

TEST(Words, NumbersAreReadWholeOrNotAtAll) {
  EXPECT_EQ(io::parse_number("+1.5D3"), 1500);
  EXPECT_EQ(io::parse_number("-.5"), -0.5);
  EXPECT_EQ(io::parse_number("1e999"), infinity);
  EXPECT_EQ(io::parse_number("1e-999"), 0);
  for (const char* word : {"", "+", "+-1", "nan", "1,5", "1.2.3", "0x10", "1d", "2x"}) {
    EXPECT_EQ(io::parse_number(word), std::nullopt) << word;
  }
}

TEST(Words, NumbersKeepAllTheirDigits) {
  EXPECT_EQ(io::format_number(432098766), "432098766");
  EXPECT_EQ(io::format_number(1e6), "1000000");
  EXPECT_EQ(io::format_number(-0.0), "0");
  EXPECT_EQ(io::format_number(0.1 + 0.2), "0.30000000000000004");
}

TEST(SolutionFile, NamesWithBlanksAndAllDigitsComeBack) {
  const std::string text = io::solution_text(1.0 / 3, {{"a b", "c"}, {0.1 + 0.2, -7}});
  EXPECT_EQ(text, "=obj= 0.3333333333333333\na b 0.30000000000000004\nc -7\n");
  EXPECT_EQ(io::read_solution({"start", "# a comment\n" + text}, {"c", "unused", "a b"}),
            (std::vector<double>{-7, 0, 0.1 + 0.2}));
}

TEST(SolutionFile, AnUnknownColumnGetsItsLineAndTheNearestName) {
  EXPECT_THAT([] { io::read_solution({"start", "=obj= 1\ndesks 2\n"}, {"desk", "seat"}); },
              testing::ThrowsMessage<io::InputError>(
                  "start: line 2: the model has no column 'desks'; did you mean 'desk'?"));
}

TEST(Result, UsersTextStaysText) {
  io::Result result;
  result.set("input", "=cmd|\"a\",b");
  result.set("objective", -2.5);
  result.set_number("bound", infinity);
  result.set("solution", io::NamedValues{{"x\"\x1b"}, {3}});
  EXPECT_EQ(io::to_csv(result), "input,objective,bound\n\"'=cmd|\"\"a\"\",b\",-2.5,\n");
  EXPECT_EQ(io::to_json(result),
            R"({"input":"=cmd|\"a\",b","objective":-2.5,"bound":null,"solution":{"x\"\u001b":3}})"
            "\n");
  EXPECT_THAT(io::to_summary(result), HasSubstr("  x\"?  3\n"));
}

}  // namespace
}  // namespace coppice::test
