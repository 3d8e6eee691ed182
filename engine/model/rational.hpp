#pragma once

#include <gmp.h>

#include <compare>
#include <concepts>
#include <optional>
#include <string>
#include <string_view>

#include "engine/base/codec.hpp"

namespace coppice {

/// An exact fraction of any size. A double that it is made from must be finite.
class Rational {
 public:
  Rational() { mpq_init(value_); }
  /// Implicit, as among the built-in numbers.
  template <std::signed_integral Whole>
  Rational(Whole whole) : Rational() {  // NOLINT(google-explicit-constructor)
    mpq_set_si(value_, whole, 1);
  }
  /// The binary fraction that the double holds.
  explicit Rational(double number) : Rational() { mpq_set_d(value_, number); }
  Rational(const Rational& other) : Rational() { mpq_set(value_, other.value_); }
  Rational(Rational&& other) noexcept : Rational() { mpq_swap(value_, other.value_); }
  Rational& operator=(Rational other) noexcept {
    mpq_swap(value_, other.value_);
    return *this;
  }
  ~Rational() { mpq_clear(value_); }

  /// The shortest decimal that reads as this double: what its author wrote, if that had up to 15 digits.
  static Rational decimal(double number);
  /// The first convergent of the number's continued fraction that lies within the tolerance.
  static Rational near(double number, double tolerance);
  /// The inverse of text(). It also takes a plus sign, and decimals such as -1.25e3 with any number of
  /// digits.
  static std::optional<Rational> parse(std::string_view text);

  /// The nearest double.
  explicit operator double() const;
  /// As in -3/4, or 2.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] int sign() const { return mpq_sgn(value_); }
  [[nodiscard]] Rational floor() const;
  [[nodiscard]] Rational ceil() const { return -(-*this).floor(); }
  [[nodiscard]] Rational abs() const { return sign() < 0 ? -*this : *this; }
  [[nodiscard]] Rational denominator() const;

  Rational operator-() const { return Rational() - *this; }
  Rational& operator+=(const Rational& other) {
    mpq_add(value_, value_, other.value_);
    return *this;
  }
  friend Rational operator+(const Rational& a, const Rational& b) { return {mpq_add, a, b}; }
  friend Rational operator-(const Rational& a, const Rational& b) { return {mpq_sub, a, b}; }
  friend Rational operator*(const Rational& a, const Rational& b) { return {mpq_mul, a, b}; }
  friend Rational operator/(const Rational& a, const Rational& b);
  friend bool operator==(const Rational& a, const Rational& b) { return mpq_equal(a.value_, b.value_) != 0; }
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    return mpq_cmp(a.value_, b.value_) <=> 0;
  }
  /// The greatest number of which both are whole multiples; 0 if both are.
  friend Rational common_measure(const Rational& a, const Rational& b);

  void encode(Encoder& encoder) const { encoder(text()); }
  static Rational decode(Decoder& decoder);

 private:
  friend class Integer;

  Rational(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a, const Rational& b)
      : Rational() {
    operation(value_, a.value_, b.value_);
  }

  mpq_t value_;
};

/// The sum of two numbers as they were written, so 0.1 and 0.2 give 0.3.
double add_decimals(double a, double b);

}  // namespace coppice
