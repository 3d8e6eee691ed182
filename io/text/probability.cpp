#include "io/text/probability.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/text/words.hpp"

namespace coppice::io {
namespace {

/// 1 minus "0.ddd".
std::optional<double> decimal_complement(std::string_view text) {
  if (text.starts_with('0')) text.remove_prefix(1);
  if (!text.starts_with('.') || !std::ranges::all_of(text.substr(1), is_digit)) return {};
  std::string digits(text.substr(0, text.find_last_not_of('0') + 1));
  if (digits.size() == 1) return 1;
  for (std::size_t at = 1; at < digits.size(); ++at) digits[at] = static_cast<char>('9' + '0' - digits[at]);
  ++digits.back();
  return parse_number(digits);
}

}  // namespace

Probability probability_of(double works) {
  return {works, decimal_complement(format_number(works)).value_or(1 - works)};
}

std::optional<Probability> parse_probability(std::string_view text) {
  std::string digits(trim(text));
  if (digits.ends_with('%')) {
    digits = std::string(trim(std::string_view(digits).substr(0, digits.size() - 1)));
    digits = digits.starts_with("99.") ? "0.99" + digits.substr(3) : digits + "e-2";
  }
  const std::optional<double> works = parse_number(digits);
  if (!works || *works < 0 || *works > 1) return {};
  const bool is_written_as_zero = digits.find_first_of("123456789") >= digits.find_first_of("eEdD");
  if (*works < std::numeric_limits<double>::min() && !is_written_as_zero) return {};
  const std::optional<double> fails = decimal_complement(digits);
  return fails ? Probability{*works, *fails} : probability_of(*works + 0.0);
}

std::string format_scaled(Scaled number) {
  if (number.fits_double()) return format_number(number.value());
  // Powers of ten by squaring keep 13 digits even for an exponent in the millions.
  auto decimal =
      static_cast<std::int64_t>(std::ceil(-(static_cast<double>(number.exponent()) - 1) * std::log10(2.0)));
  long double mantissa = number.mantissa();
  std::int64_t exponent = number.exponent();
  long double power = 10;
  std::int64_t power_exponent = 0;
  for (std::int64_t rest = decimal; rest > 0; rest /= 2) {
    if (rest % 2 == 1) std::tie(mantissa, exponent) = std::pair(mantissa * power, exponent + power_exponent);
    int more = 0;
    power = std::frexp(power * power, &more);
    power_exponent = 2 * power_exponent + more;
  }
  auto digits = static_cast<double>(std::ldexp(mantissa, static_cast<int>(exponent)));
  if (digits >= 10 - 5e-14) std::tie(digits, decimal) = std::pair(digits / 10, decimal - 1);
  return fmt::format("{:.13f}e-{}", digits, decimal);
}

}  // namespace coppice::io
