#include "engine/model/rational.hpp"

#include <gtest/gtest.h>

#include "engine/base/random.hpp"

namespace coppice {
namespace {

TEST(Rational, ADecimalIsWhatItsAuthorWrote) {
  EXPECT_EQ(Rational::decimal(13.2).text(), "66/5");
  EXPECT_EQ(Rational::decimal(-1e-7).text(), "-1/10000000");
  EXPECT_EQ(Rational::decimal(1e22).text(), "1" + std::string(22, '0'));
  EXPECT_EQ(Rational(0.1).text(), "3602879701896397/36028797018963968");
  EXPECT_EQ(add_decimals(0.1, 0.2), 0.3);
}

TEST(Rational, BecomesTheNearestDouble) {
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    const int top = random.between(-100'000, 100'000);
    const int bottom = random.between(1, 100'000);
    const Rational fraction = Rational(top) / bottom;
    ASSERT_EQ(static_cast<double>(fraction), 1.0 * top / bottom);
    ASSERT_EQ(Rational::near(1.0 * top / bottom, 1e-11), fraction);
    ASSERT_EQ(Rational::parse(fraction.text()), fraction);
    ASSERT_EQ(decode<Rational>(encode(fraction)), fraction);
  }
}

TEST(Rational, RoundsAndMeasures) {
  EXPECT_EQ((Rational(-7) / 2).floor(), -4);
  EXPECT_EQ((Rational(-7) / 2).ceil(), -3);
  EXPECT_EQ(common_measure(Rational(3) / 4, Rational(-9) / 10), Rational(3) / 20);
  for (const char* text : {"1.5", "+15e-1", ".015E+2", "6/4"})
    EXPECT_EQ(Rational::parse(text), Rational(3) / 2) << text;
  for (const char* text : {"", "1/0", "x", "1.5/2", ".", "1e", "1e1000"})
    EXPECT_EQ(Rational::parse(text), std::nullopt) << text;
}

}  // namespace
}  // namespace coppice
