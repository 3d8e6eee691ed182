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
  return parse({std::as_const(text).data(), end}).value_or(0);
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

std::optional<Rational> Rational::parse(std::string_view text) {
  const auto take = [&](std::string_view letters) {
    const bool is_there = !text.empty() && letters.find(text.front()) != std::string_view::npos;
    if (is_there) text.remove_prefix(1);
    return is_there;
  };
  const auto take_digits = [&] {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return std::string(digits);
  };
  const bool is_negative = !take("+") && take("-");
  std::string digits = take_digits();
  std::string denominator = "1";
  if (take("/")) {
    denominator = take_digits();
  } else {
    const std::string decimals = take(".") ? take_digits() : "";
    digits += decimals;
    denominator.append(decimals.size(), '0');
    if (take("eE")) {
      const bool is_small = !take("+") && take("-");
      const std::string exponent = take_digits();
      if (digits.empty() || exponent.empty() || exponent.size() > 3) return {};
      (is_small ? denominator : digits).append(std::stoul(exponent), '0');
    }
  }
  Rational number;
  if (!text.empty() || mpz_set_str(mpq_numref(number.value_), digits.c_str(), 10) != 0 ||
      mpz_set_str(mpq_denref(number.value_), denominator.c_str(), 10) != 0 ||
      mpz_sgn(mpq_denref(number.value_)) == 0)
    return {};
  mpq_canonicalize(number.value_);
  if (is_negative) mpq_neg(number.value_, number.value_);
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
