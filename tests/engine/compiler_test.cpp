// What a compiler has got wrong, and the build's options must prevent.

#include <gtest/gtest.h>

#include <vector>

namespace coppice::test {
namespace {

[[gnu::noinline]] unsigned with_negatives_flipped(unsigned bits, const std::vector<int>& numbers) {
  unsigned flipped = 0;
  for (int at = 0; at < std::ssize(numbers); ++at) {
    if (((bits >> at & 1) != 0) != (numbers[at] < 0)) flipped |= 1U << at;
  }
  return flipped;
}

TEST(Compiler, ComparesABitWithAFlag) {
  for (unsigned bits = 0; bits < 8; ++bits) EXPECT_EQ(with_negatives_flipped(bits, {-1, 2, -3}), bits ^ 5);
}

}  // namespace
}  // namespace coppice::test
