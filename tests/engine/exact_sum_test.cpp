#include "engine/model/exact_sum.hpp"

#include <gtest/gtest.h>

#include "engine/base/random.hpp"

namespace coppice {
namespace {

TEST(ExactSum, KeepsWhatADoubleWouldRoundAway) {
  ExactSum sum;
  sum.add(Scaled(1));
  for (int count = 0; count < 1024; ++count) sum.add(Scaled(0x1p-60));
  EXPECT_EQ(sum.total().value(), 1 + 0x1p-50);
}

TEST(ExactSum, HasTheSameBitsInAnyOrderAndGrouping) {
  Random random(1);
  std::vector<Scaled> numbers(5000);
  for (Scaled& number : numbers) number = Scaled(random.unit(), random.between(-9000, -8900));
  ExactSum forwards;
  std::vector<ExactSum> parts(7);
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    forwards.add(numbers[at]);
    parts[random.below(7)].add(numbers[numbers.size() - 1 - at]);
  }
  ExactSum merged;
  for (const ExactSum& part : parts) merged.merge(part);
  EXPECT_EQ(merged.total(), forwards.total());
  EXPECT_GT(merged.total(), Scaled(1, -8900));
}

TEST(Scaled, ComputesFarBelowTheLeastDouble) {
  const Scaled tiny(3, -5000);
  EXPECT_EQ(sqrt(tiny * tiny), tiny);
  EXPECT_EQ((tiny + tiny - tiny) / tiny, Scaled(1));
  EXPECT_EQ(tiny + Scaled(), tiny);
  EXPECT_EQ(tiny - Scaled(1), Scaled());
  EXPECT_LT(Scaled(), tiny);
  EXPECT_EQ(tiny.value(), 0);
}

}  // namespace
}  // namespace coppice
