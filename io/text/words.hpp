#pragma once

// Words and numbers, as readers find them and as messages show them.

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace coppice::io {

constexpr bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }
constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr char lower_case(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

std::string_view trim(std::string_view text);
void split_words(std::string_view line, std::vector<std::string_view>& words);
bool same_word(std::string_view a, std::string_view b);  ///< ignoring letter case
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// The whole word as a number, with an optional sign, a Fortran exponent (1.5D3) or "inf". Never NaN.
std::optional<double> parse_number(std::string_view word);
/// A finite number, which a percent sign divides by 100 in decimal.
std::optional<double> parse_number_or_percentage(std::string_view word);
/// The message for a number such as 1,234, whose mark may be a decimal one or separate thousands.
std::optional<std::string> doubt_about_thousands(std::string_view word, bool point_may_group);
/// The shortest text that reads back as the same number, without an exponent for whole numbers.
std::string format_number(double value);

/// With control characters replaced, so that a name cannot steer the terminal.
std::string printable(std::string_view text);
/// For a message: printable, cut to a sensible length, and in quotes.
std::string quote(std::string_view word);
/// As one word of a shell command.
std::string shell_word(std::string_view text);
/// "; did you mean 'x'?" for the names that are closest to the word, or nothing if none is close.
std::string suggest(std::string_view word, std::span<const std::string> names);

}  // namespace coppice::io
