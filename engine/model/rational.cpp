#include "engine/model/rational.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include "engine/base/numbers.hpp"

namespace coppice {
namespace {

bool is_small_whole(double number) { return std::abs(number) < 0x1p52 && number == std::floor(number); }

}  // namespace

Rational Rational::decimal(double number) {
  if (is_small_whole(number)) return Rational(number);
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::scientific).ptr;
  const char* const mark = std::find(std::as_const(text).data(), end, 'e');
  std::string digits(std::as_const(text).data(), mark);
  int exponent = 0;
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<int>(digits.size() - point);
  }
  Rational whole;
  mpz_set_str(mpq_numref(whole.value_), digits.c_str(), 10);
  Rational power;
  mpz_ui_pow_ui(mpq_numref(power.value_), 10, static_cast<unsigned>(std::abs(exponent)));
  return exponent < 0 ? whole / power : whole * power;
}

Rational Rational::near(double number, double tolerance) {
  const Rational wanted(number);
  std::array<Rational, 2> numerators{0, 1};
  std::array<Rational, 2> denominators{1, 0};
  for (Rational rest = wanted;;) {
    const Rational whole = rest.floor();
    numerators = {numerators[1], whole * numerators[1] + numerators[0]};
    denominators = {denominators[1], whole * denominators[1] + denominators[0]};
    Rational convergent = numerators[1] / denominators[1];
    if ((convergent - wanted).abs() <= Rational(tolerance)) return convergent;
    rest = 1 / (rest - whole);
  }
}

std::optional<Rational> Rational::parse(const std::string& text) {
  Rational number;
  if (mpq_set_str(number.value_, text.c_str(), 10) != 0 || mpz_sgn(mpq_denref(number.value_)) == 0) return {};
  mpq_canonicalize(number.value_);
  return number;
}

Rational::operator double() const {
  if (mpz_sizeinbase(mpq_numref(value_), 2) <= 53 && mpz_sizeinbase(mpq_denref(value_), 2) <= 53)
    return mpz_get_d(mpq_numref(value_)) / mpz_get_d(mpq_denref(value_));
  const double inner = mpq_get_d(value_);  // GMP rounds towards zero
  const double outer = std::nextafter(inner, sign() * infinity);
  if (std::isinf(outer)) return outer;
  const auto order = (*this - Rational(inner)).abs() <=> (Rational(outer) - *this).abs();
  if (order == 0) return std::bit_cast<std::uint64_t>(inner) % 2 == 0 ? inner : outer;
  return order < 0 ? inner : outer;
}

std::string Rational::text() const {
  std::string text(mpz_sizeinbase(mpq_numref(value_), 10) + mpz_sizeinbase(mpq_denref(value_), 10) + 3, ' ');
  text.resize(std::strlen(mpq_get_str(text.data(), 10, value_)));
  return text;
}

Rational Rational::floor() const {
  Rational whole;
  mpz_fdiv_q(mpq_numref(whole.value_), mpq_numref(value_), mpq_denref(value_));
  return whole;
}

Rational Rational::denominator() const {
  Rational whole;
  mpq_set_z(whole.value_, mpq_denref(value_));
  return whole;
}

Rational operator/(const Rational& a, const Rational& b) {
  if (b.sign() == 0) throw std::domain_error("a division by zero");
  return {mpq_div, a, b};
}

Rational common_measure(const Rational& a, const Rational& b) {
  Rational measure;
  mpz_gcd(mpq_numref(measure.value_), mpq_numref(a.value_), mpq_numref(b.value_));
  mpz_lcm(mpq_denref(measure.value_), mpq_denref(a.value_), mpq_denref(b.value_));
  return measure;
}

Rational Rational::decode(Decoder& decoder) {
  std::string text;
  decoder(text);
  std::optional<Rational> number = parse(text);
  if (!number) throw DecodeError();
  return std::move(*number);
}

double add_decimals(double a, double b) {
  if (a == 0 || b == 0 || !std::isfinite(a + b) || (is_small_whole(a) && is_small_whole(b))) return a + b;
  return static_cast<double>(Rational::decimal(a) + Rational::decimal(b));
}

}  // namespace coppice
