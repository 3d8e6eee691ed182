#include "engine/base/codec.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "engine/base/numbers.hpp"

namespace coppice {
namespace {

struct Sample {
  std::int64_t least = 0;
  std::uint64_t most = 0;
  std::string text;
  std::vector<double> reals;
  std::vector<std::optional<int>> maybes;

  bool operator==(const Sample&) const = default;
  static auto fields(auto& self) {
    return std::tie(self.least, self.most, self.text, self.reals, self.maybes);
  }
};

const Sample sample{std::numeric_limits<std::int64_t>::min(),
                    std::numeric_limits<std::uint64_t>::max(),
                    std::string("a\0b", 3),
                    {-infinity, 0.1, 5e-324},
                    {std::nullopt, -7}};

TEST(Codec, ExtremeValuesComeBack) { EXPECT_EQ(decode<Sample>(encode(sample)), sample); }

TEST(Codec, BytesAreTheSameOnEveryMachine) {
  EXPECT_EQ(encode(300U, -2, true, 1.0, std::string("hi")),
            (Bytes{0xac, 0x02, 0x03, 0x01, 0, 0, 0, 0, 0, 0, 0xf0, 0x3f, 2, 'h', 'i'}));
}

TEST(Codec, EveryTruncationAndAnySurplusIsRefused) {
  Bytes bytes = encode(sample);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THROW(decode<Sample>(ByteView(bytes).first(size)), DecodeError) << size;
  }
  bytes.push_back(0);
  EXPECT_THROW(decode<Sample>(bytes), DecodeError);
}

TEST(Codec, AHugeLengthIsRefusedBeforeAllocating) {
  EXPECT_THROW(decode<std::vector<double>>(encode(std::uint64_t{1} << 60)), DecodeError);
}

}  // namespace
}  // namespace coppice
