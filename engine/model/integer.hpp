#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/model/rational.hpp"

namespace coppice {

/// A whole number of any size. GMP holds those that need more than a word; the others allocate nothing.
class Integer {
 public:
  Integer() = default;
  /// Implicit, as among the built-in numbers.
  Integer(std::int64_t value) : small_(value) {  // NOLINT(google-explicit-constructor)
    if (value == big_mark) *this = Integer(Rational(value));
  }
  explicit Integer(mpz_srcptr value);
  /// Rounded down.
  explicit Integer(const Rational& value);
  Integer(const Integer& other) : small_(other.small_) {
    if (other.big_ != nullptr) *this = Integer(other.big_);
  }
  Integer(Integer&& other) noexcept
      : small_(std::exchange(other.small_, 0)), big_(std::exchange(other.big_, nullptr)) {}
  Integer& operator=(Integer other) noexcept {
    std::swap(small_, other.small_);
    std::swap(big_, other.big_);
    return *this;
  }
  ~Integer() {
    if (big_ != nullptr) release();
  }

  /// The inverse of text().
  static std::optional<Integer> parse(std::string_view text);

  /// The number for GMP to read. It must outlive this view.
  class View {
   public:
    explicit View(const Integer& number);
    View(const View&) = delete;
    View& operator=(const View&) = delete;
    [[nodiscard]] mpz_srcptr get() const { return value_; }

   private:
    mp_limb_t limb_;
    __mpz_struct small_;
    mpz_srcptr value_;
  };

  [[nodiscard]] bool is_small() const { return big_ == nullptr; }
  /// Only if it is small.
  [[nodiscard]] std::int64_t small() const { return small_; }
  [[nodiscard]] int sign() const { return static_cast<int>(small_ > 0) - static_cast<int>(small_ < 0); }
  [[nodiscard]] Integer abs() const { return sign() < 0 ? -*this : *this; }
  [[nodiscard]] Rational over(const Integer& denominator) const;
  [[nodiscard]] Rational rational() const { return over(1); }
  [[nodiscard]] std::string text() const;
  explicit operator double() const { return is_small() ? static_cast<double>(small_) : quotient(*this, 1); }
  /// Within one part in 2^51, or infinite. It costs nothing.
  [[nodiscard]] double roughly() const {
    return is_small() ? static_cast<double>(small_) : std::bit_cast<double>(small_);
  }

  Integer operator-() const { return Integer() - *this; }
  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  friend Integer operator+(const Integer& a, const Integer& b) {
    std::int64_t sum = 0;
    return are_small(a, b) && !__builtin_add_overflow(a.small_, b.small_, &sum) ? sum : apply(mpz_add, a, b);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    std::int64_t rest = 0;
    return are_small(a, b) && !__builtin_sub_overflow(a.small_, b.small_, &rest) ? rest
                                                                                 : apply(mpz_sub, a, b);
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    std::int64_t product = 0;
    return are_small(a, b) && !__builtin_mul_overflow(a.small_, b.small_, &product) ? product
                                                                                    : apply(mpz_mul, a, b);
  }
  /// Rounded down, so a remainder has the sign of the divisor. That must not be 0.
  friend Integer operator/(const Integer& a, const Integer& b);
  friend Integer operator%(const Integer& a, const Integer& b);
  /// The double that is nearest to the fraction.
  friend double quotient(const Integer& a, const Integer& b);
  friend Integer gcd(const Integer& a, const Integer& b);
  friend bool operator==(const Integer& a, const Integer& b) { return (a <=> b) == 0; }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    return are_small(a, b) ? a.small_ <=> b.small_ : mpz_cmp(View(a).get(), View(b).get()) <=> 0;
  }

  void encode(Encoder& encoder) const { is_small() ? encoder(small_) : encode_big(encoder); }
  static Integer decode(Decoder& decoder);

 private:
  static constexpr std::int64_t big_mark = std::numeric_limits<std::int64_t>::min();

  static bool are_small(const Integer& a, const Integer& b) { return a.is_small() && b.is_small(); }
  static Integer apply(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), const Integer& a,
                       const Integer& b);
  void release();
  void encode_big(Encoder& encoder) const;

  /// Never big_mark, so it can be negated. A big number has the bits of roughly() here, and so its sign.
  std::int64_t small_ = 0;
  mpz_ptr big_ = nullptr;  ///< never changed, so one block holds it and its limbs
};

using Integers = std::vector<Integer>;

/// A row that is to be multiplied with many vectors.
class Form {
 public:
  explicit Form(std::span<const Integer> row);

  [[nodiscard]] int nonzeros() const { return static_cast<int>(terms_.size()); }
  [[nodiscard]] Integer at(std::span<const Integer> x) const;
  /// Exact too, though floating point settles most cases.
  [[nodiscard]] int sign_at(std::span<const Integer> x) const;

 private:
  struct Entry {
    std::size_t place = 0;
    double rough = 0;
    Integer exact;
  };

  std::vector<Entry> terms_;
};

Integer dot(std::span<const Integer> one, std::span<const Integer> other);
/// a x + b y, without a common divisor.
Integers combine(const Integer& a, std::span<const Integer> x, const Integer& b, std::span<const Integer> y);
/// The shortest whole vector in the same direction.
Integers primitive(std::span<const Rational> numbers);

}  // namespace coppice
