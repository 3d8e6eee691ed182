#include "engine/model/integer.hpp"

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

Integer sum_of_products(const Integer& a, const Integer& x, const Integer& b, const Integer& y) {
  if (a.is_small() && x.is_small() && b.is_small() && y.is_small()) {
    const __int128 sum = __int128{a.small()} * x.small() + __int128{b.small()} * y.small();
    if (sum == static_cast<std::int64_t>(sum)) return static_cast<std::int64_t>(sum);
  }
  mpz_mul(scratch(), Integer::View(a).get(), Integer::View(x).get());
  mpz_addmul(scratch(), Integer::View(b).get(), Integer::View(y).get());
  return Integer(scratch());
}

}  // namespace

Integer::Integer(mpz_srcptr value) {
  if (mpz_sizeinbase(value, 2) < 64) {
    small_ = mpz_get_si(value);
  } else {
    big_ = new __mpz_struct;
    mpz_init_set(big_, value);
  }
}

Integer::Integer(const Rational& value) {
  mpz_fdiv_q(scratch(), mpq_numref(value.value_), mpq_denref(value.value_));
  *this = Integer(scratch());
}

void Integer::release() {
  mpz_clear(big_);
  delete big_;
}

Integer::View::View(const Integer& number)
    : limb_(static_cast<mp_limb_t>(std::abs(number.small_))),
      value_(number.is_small() ? mpz_roinit_n(&small_, &limb_, number.sign()) : number.big_) {}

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

std::string Integer::text() const { return is_small() ? std::to_string(small_) : rational().text(); }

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

Integer Integer::decode(Decoder& decoder) {
  std::int64_t value = 0;
  decoder(value);
  return value == big_mark ? Integer(Rational::decode(decoder)) : value;
}

Integer dot(std::span<const Integer> one, std::span<const Integer> other) {
  std::int64_t sum = 0;
  std::size_t at = 0;
  for (std::int64_t term = 0; at < one.size(); ++at) {
    if (!one[at].is_small() || !other[at].is_small() ||
        __builtin_mul_overflow(one[at].small(), other[at].small(), &term) ||
        __builtin_add_overflow(sum, term, &term))
      break;
    sum = term;
  }
  if (at == one.size()) return sum;
  mpz_ptr total = scratch();
  mpz_set_si(total, sum);
  for (; at < one.size(); ++at)
    mpz_addmul(total, Integer::View(one[at]).get(), Integer::View(other[at]).get());
  return Integer(total);
}

Integers combine(const Integer& a, std::span<const Integer> x, const Integer& b, std::span<const Integer> y) {
  Integers sum;
  sum.reserve(x.size());
  Integer divisor;
  for (std::size_t at = 0; at < x.size(); ++at) {
    sum.push_back(sum_of_products(a, x[at], b, y[at]));
    if (divisor != 1) divisor = gcd(divisor, sum.back());
  }
  if (divisor <= 1) return sum;
  for (Integer& entry : sum) entry = entry / divisor;
  return sum;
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
