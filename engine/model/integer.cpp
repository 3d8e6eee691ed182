#include "engine/model/integer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <deque>
#include <numeric>

namespace coppice {
namespace {

/// Results pass through it, so that GMP allocates only for those that stay large.
struct Scratch {
  Scratch() { mpz_init(value); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { mpz_clear(value); }

  mpz_t value;
};

mpz_ptr scratch() {
  thread_local Scratch held;
  return held.value;
}

using Wide = __int128;

Integer narrowed(Wide value) {
  if (value == static_cast<std::int64_t>(value)) return static_cast<std::int64_t>(value);
  const Wide size = value < 0 ? -value : value;
  const std::array limbs{static_cast<mp_limb_t>(size), static_cast<mp_limb_t>(size >> 64)};
  __mpz_struct view{};
  return Integer(mpz_roinit_n(&view, limbs.data(), value < 0 ? -2 : 2));
}

/// The sum of the products of the pairs `factors(0)` to `factors(count - 1)`.
template <class Factors>
Integer sum_of_products(std::size_t count, const Factors& factors) {
  Wide sum = 0;
  std::size_t at = 0;
  for (Wide next = 0; at < count; ++at, sum = next) {
    const auto [a, b] = factors(at);
    if (!a.is_small() || !b.is_small() || __builtin_add_overflow(sum, Wide{a.small()} * b.small(), &next) ||
        next == -(Wide{1} << 126) * 2)
      break;
  }
  if (at == count) return narrowed(sum);
  const Integer start = narrowed(sum);
  mpz_ptr total = scratch();
  mpz_set(total, Integer::View(start).get());
  for (; at < count; ++at) {
    const auto [a, b] = factors(at);
    mpz_addmul(total, Integer::View(a).get(), Integer::View(b).get());
  }
  return Integer(total);
}

/// The common divisor is often as large as what remains, so the sums take two words and the results one.
Integers combine_small(Wide a, std::span<const Integer> x, Wide b, std::span<const Integer> y) {
  const auto sum_at = [&](std::size_t at) { return a * x[at].small() + b * y[at].small(); };
  Wide divisor = 0;
  for (std::size_t at = 0; at < x.size() && divisor != 1; ++at) {
    Wide other = sum_at(at);
    if (other < 0) other = -other;
    while (divisor != 0) other = std::exchange(divisor, other % divisor);
    divisor = other;
  }
  Integers sum;
  sum.reserve(x.size());
  for (std::size_t at = 0; at < x.size(); ++at)
    sum.push_back(narrowed(divisor > 1 ? sum_at(at) / divisor : sum_at(at)));
  return sum;
}

Integers combine_big(mpz_srcptr a, std::span<const Integer> x, mpz_srcptr b, std::span<const Integer> y) {
  thread_local std::deque<Scratch> sums;
  while (sums.size() < x.size()) sums.emplace_back();
  mpz_ptr divisor = scratch();
  mpz_set_ui(divisor, 0);
  for (std::size_t at = 0; at < x.size(); ++at) {
    mpz_ptr entry = sums[at].value;
    mpz_mul(entry, a, Integer::View(x[at]).get());
    mpz_addmul(entry, b, Integer::View(y[at]).get());
    if (mpz_divisible_p(entry, divisor) == 0) mpz_gcd(divisor, divisor, entry);
  }
  Integers sum;
  sum.reserve(x.size());
  for (std::size_t at = 0; at < x.size(); ++at) {
    if (mpz_cmp_ui(divisor, 1) > 0) mpz_divexact(sums[at].value, sums[at].value, divisor);
    sum.emplace_back(sums[at].value);
  }
  return sum;
}

}  // namespace

Integer::Integer(mpz_srcptr value) {
  const std::size_t size = mpz_size(value);
  const mp_limb_t top = mpz_getlimbn(value, static_cast<mp_size_t>(size) - 1);
  if (size <= 1 && top >> 63 == 0) {
    small_ = mpz_sgn(value) * static_cast<std::int64_t>(top);
    return;
  }
  big_ = static_cast<mpz_ptr>(::operator new(sizeof(__mpz_struct) + size * sizeof(mp_limb_t)));
  void* limbs = std::memcpy(big_ + 1, mpz_limbs_read(value), size * sizeof(mp_limb_t));
  mpz_roinit_n(big_, static_cast<mp_limb_t*>(limbs), mpz_sgn(value) * static_cast<mp_size_t>(size));
  small_ = std::bit_cast<std::int64_t>(size < 16 ? mpz_get_d(value) : mpz_sgn(value) * HUGE_VAL);
}

Integer::Integer(const Rational& value) {
  mpz_fdiv_q(scratch(), mpq_numref(value.value_), mpq_denref(value.value_));
  *this = Integer(scratch());
}

void Integer::release() { ::operator delete(big_); }

std::optional<Integer> Integer::parse(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return {};
  if (error == std::errc()) return value;
  mpz_set_str(scratch(), std::string(text).c_str(), 10);
  return Integer(scratch());
}

Integer::View::View(const Integer& number)
    : limb_(static_cast<mp_limb_t>(std::abs(number.small_))),
      small_{._mp_alloc = 0, ._mp_size = number.sign(), ._mp_d = &limb_},
      value_(number.is_small() ? &small_ : number.big_) {}

Integer Integer::apply(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), const Integer& a,
                       const Integer& b) {
  operation(scratch(), View(a).get(), View(b).get());
  return Integer(scratch());
}

Rational Integer::over(const Integer& denominator) const {
  if (denominator.sign() == 0) throw std::domain_error("a division by zero");
  Rational fraction;
  mpq_set_num(fraction.value_, View(*this).get());
  mpq_set_den(fraction.value_, View(denominator).get());
  mpq_canonicalize(fraction.value_);
  return fraction;
}

std::string Integer::text() const {
  if (is_small()) return std::to_string(small_);
  std::string text(mpz_sizeinbase(big_, 10) + 2, ' ');
  text.resize(std::strlen(mpz_get_str(text.data(), 10, big_)));
  return text;
}

double quotient(const Integer& a, const Integer& b) {
  if (std::abs(a.roughly()) < 0x1p53 && std::abs(b.roughly()) < 0x1p53)
    return a.roughly() / b.roughly() + 0.0;
  const Integer::View above(a);
  const Integer::View below(b);
  // The quotient gets 62 or 63 bits, of which the last says whether anything remains.
  const int shift = 62 + static_cast<int>(mpz_sizeinbase(below.get(), 2)) -
                    static_cast<int>(mpz_sizeinbase(above.get(), 2));
  if (shift < 0 || shift > 1000) return static_cast<double>(a.over(b));
  thread_local Scratch rest;
  mpz_mul_2exp(rest.value, above.get(), shift);
  mpz_tdiv_qr(scratch(), rest.value, rest.value, below.get());
  const mp_limb_t bits = mpz_get_ui(scratch()) | (mpz_sgn(rest.value) != 0 ? 1 : 0);
  return a.sign() * b.sign() * std::ldexp(static_cast<double>(bits), -shift);
}

Integer operator/(const Integer& a, const Integer& b) {
  if (!Integer::are_small(a, b)) return Integer::apply(mpz_fdiv_q, a, b);
  return a.small_ / b.small_ - (a.small_ % b.small_ != 0 && a.sign() != b.sign() ? 1 : 0);
}

Integer operator%(const Integer& a, const Integer& b) {
  if (!Integer::are_small(a, b)) return Integer::apply(mpz_fdiv_r, a, b);
  const std::int64_t rest = a.small_ % b.small_;
  return rest != 0 && a.sign() != b.sign() ? rest + b.small_ : rest;
}

Integer gcd(const Integer& a, const Integer& b) {
  if (!Integer::are_small(a, b)) return Integer::apply(mpz_gcd, a, b);
  // One division first: in a running divisor of many numbers, it usually ends the matter.
  return a.small_ == 0 ? std::abs(b.small_) : std::gcd(a.small_, b.small_ % a.small_);
}

void Integer::encode_big(Encoder& encoder) const {
  const void* limbs = mpz_limbs_read(big_);
  encoder(big_mark, sign() < 0,
          ByteView(static_cast<const std::uint8_t*>(limbs), mpz_size(big_) * sizeof(mp_limb_t)));
}

Integer Integer::decode(Decoder& decoder) {
  std::int64_t value = 0;
  decoder(value);
  if (value != big_mark) return value;
  bool is_negative = false;
  ByteView limbs;
  decoder(is_negative, limbs);
  mpz_import(scratch(), limbs.size() / sizeof(mp_limb_t), -1, sizeof(mp_limb_t), 0, 0, limbs.data());
  if (is_negative) mpz_neg(scratch(), scratch());
  return Integer(scratch());
}

Form::Form(std::span<const Integer> row) {
  for (std::size_t place = 0; place < row.size(); ++place) {
    if (row[place].sign() != 0) terms_.push_back({place, row[place].roughly(), row[place]});
  }
}

Integer Form::at(std::span<const Integer> x) const {
  return sum_of_products(terms_.size(),
                         [&](std::size_t at) { return std::tie(terms_[at].exact, x[terms_[at].place]); });
}

int Form::sign_at(std::span<const Integer> x) const {
  double sum = 0;
  double size = 0;
  for (const Entry& term : terms_) {
    const double product = term.rough * x[term.place].roughly();
    sum += product;
    size += std::abs(product);
  }
  // Nothing is rounded below 2^53. An infinity or a NaN fails both tests.
  if (size < 0x1p53 || std::abs(sum) > size * 0x1p-50 * (nonzeros() + 4))
    return static_cast<int>(sum > 0) - static_cast<int>(sum < 0);
  return at(x).sign();
}

Integer dot(std::span<const Integer> one, std::span<const Integer> other) {
  return sum_of_products(one.size(), [&](std::size_t at) { return std::tie(one[at], other[at]); });
}

Integers combine(const Integer& a, std::span<const Integer> x, const Integer& b, std::span<const Integer> y) {
  if (a.is_small() && b.is_small() && std::ranges::all_of(x, &Integer::is_small) &&
      std::ranges::all_of(y, &Integer::is_small))
    return combine_small(a.small(), x, b.small(), y);
  return combine_big(Integer::View(a).get(), x, Integer::View(b).get(), y);
}

Integers primitive(std::span<const Rational> numbers) {
  Rational measure;
  for (const Rational& number : numbers) measure = common_measure(measure, number);
  Integers wholes;
  wholes.reserve(numbers.size());
  for (const Rational& number : numbers) wholes.emplace_back(number == 0 ? number : number / measure);
  return wholes;
}

}  // namespace coppice
