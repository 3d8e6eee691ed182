#include "engine/model/integer.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "engine/base/numbers.hpp"
#include "engine/base/random.hpp"

namespace coppice::integer_test {
namespace {

/// Around each size at which the code takes another path. Rational, which is plain GMP, is the oracle.
std::vector<Rational> edge_values() {
  std::vector<Rational> values;
  Rational power = 1;
  for (int bits = 0; bits <= 1100; ++bits, power = power * 2) {
    if (std::ranges::count(std::array{0, 2, 31, 32, 53, 62, 63, 64, 126, 127, 128, 960, 1100}, bits) == 0)
      continue;
    for (const int step : {-1, 0, 1}) values.insert(values.end(), {power + step, -(power + step)});
  }
  return values;
}

void expect_same(const Integer& found, const Rational& wanted) {
  ASSERT_EQ(found.text(), wanted.text());
  ASSERT_EQ(found.is_small(), wanted.abs() < Rational(0x1p63)) << wanted.text();
}

TEST(Integer, AgreesWithGmpAroundTheEdgesOfWords) {
  const std::vector<Rational> values = edge_values();
  for (const Rational& p : values) {
    const Integer a(p);
    for (const Rational& q : values) {
      const Integer b(q);
      expect_same(a + b, p + q);
      expect_same(a - b, p - q);
      expect_same(a * b, p * q);
      expect_same(gcd(a, b), common_measure(p, q));
      ASSERT_EQ(a <=> b, p <=> q);
      if (q == 0) continue;
      expect_same(a / b, (p / q).floor());
      expect_same(a % b, p - q * (p / q).floor());
      ASSERT_EQ(a.over(b), p / q);
      ASSERT_EQ(quotient(a, b), static_cast<double>(p / q)) << p.text() << " / " << q.text();
    }
  }
}

TEST(Integer, SurvivesCopiesTextAndEncoding) {
  for (const Rational& value : edge_values()) {
    const Integer number(value);
    Integer copy = number;
    const Integer moved = std::move(copy);
    expect_same(moved, value);
    expect_same(-number, -value);
    expect_same(number.abs(), value.abs());
    expect_same(decode<Integer>(encode(number)), value);
    EXPECT_EQ(Integer::parse(value.text()), number);
    EXPECT_EQ(number.sign(), value.sign());
    EXPECT_EQ(static_cast<double>(number), static_cast<double>(value));
  }
  expect_same(std::numeric_limits<std::int64_t>::min(), Rational(-0x1p63));
  expect_same(Integer(Rational(-7) / 2), -4);
  for (const char* text : {"", "-", "1.5", "1/2", " 1", "99999999999999999999x"})
    EXPECT_FALSE(Integer::parse(text)) << text;
}

TEST(Integer, VectorsAgreeWithGmp) {
  const std::vector<Rational> values = edge_values();
  Random random(1);
  for (int round = 0; round < 10'000; ++round) {
    const int reach = random.between(6, count_of(values));
    const auto draw = [&] { return Integer(values[random.below(reach)]); };
    const Integer a = draw();
    const Integer b = draw();
    Integers x(random.between(1, 6));
    Integers y(x.size());
    std::ranges::generate(x, draw);
    std::ranges::generate(y, draw);
    Rational product;
    std::vector<Rational> sums;
    for (std::size_t at = 0; at < x.size(); ++at) {
      product += x[at].rational() * y[at].rational();
      sums.push_back(a.rational() * x[at].rational() + b.rational() * y[at].rational());
    }
    expect_same(dot(x, y), product);
    expect_same(Form(x).at(y), product);
    ASSERT_EQ(Form(x).sign_at(y), product.sign());
    ASSERT_EQ(combine(a, x, b, y), primitive(sums));
    // A last term that cancels all but -1, 0 or 1.
    const int rest = random.between(-1, 1);
    x.emplace_back(rest - product);
    y.emplace_back(1);
    ASSERT_EQ(Form(x).sign_at(y), rest);
  }
}

TEST(Integer, PrimitiveVectorsKeepTheirDirection) {
  EXPECT_EQ(primitive(std::vector<Rational>{Rational(-3) / 4, 0, Rational(9) / 2}), (Integers{-1, 0, 6}));
  EXPECT_EQ(primitive(std::vector<Rational>(2)), Integers(2));
}

}  // namespace
}  // namespace coppice::integer_test
