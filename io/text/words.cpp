#include "io/text/words.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "engine/model/rational.hpp"

namespace coppice::io {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t at = 0; at < b.size(); ++at) {
      const std::size_t substitute = diagonal + (lower_case(letter) == lower_case(b[at]) ? 0 : 1);
      diagonal = row[at + 1];
      row[at + 1] = std::min({substitute, row[at] + 1, row[at + 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

void split_words(std::string_view line, std::vector<std::string_view>& words) {
  words.clear();
  for (std::size_t at = 0; at < line.size(); ++at) {
    const std::size_t start = at;
    while (at < line.size() && !is_blank(line[at])) ++at;
    if (at > start) words.push_back(line.substr(start, at - start));
  }
}

bool same_word(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower_case, lower_case);
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::any_of(choices, [&](std::string_view choice) { return same_word(word, choice); });
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::optional<double> parse_number(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  double value = 0;
  const char* const end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  if (error == std::errc::invalid_argument || std::isnan(value)) return {};
  if (stop != end) {
    if (lower_case(*stop) != 'd') return {};
    std::string with_e(word);
    with_e[static_cast<std::size_t>(stop - word.data())] = 'e';
    return parse_number(with_e);
  }
  if (error == std::errc::result_out_of_range) return std::strtod(std::string(word).c_str(), nullptr);
  return value;
}

std::optional<double> parse_number_or_percentage(std::string_view word) {
  const bool is_percentage = word.ends_with('%');
  const std::optional<double> value =
      parse_number(trim(word.substr(0, word.size() - (is_percentage ? 1 : 0))));
  if (!value || std::isinf(*value)) return {};
  return is_percentage ? static_cast<double>(Rational::decimal(*value) / 100) : *value;
}

std::optional<std::string> doubt_about_thousands(std::string_view word, bool point_may_group) {
  std::string_view number = word;
  for (const std::string_view sign : {"-", "+", "\xe2\x88\x92"}) {
    if (word.starts_with(sign)) number.remove_prefix(sign.size());
  }
  if (number.size() <= 4 || number.starts_with('0') ||
      !std::ranges::all_of(number.substr(number.size() - 3), is_digit))
    return {};
  const char mark = number[number.size() - 4];
  if (number.find_first_of(",. '") != number.size() - 4) return {};  // another mark tells which this is
  if (mark != ',' && (mark != '.' || !point_may_group)) return {};
  return std::string("the ") + (mark == ',' ? "comma" : "point") + " in " + quote(word) +
         " could mark thousands or decimals; write it without one";
}

std::string format_number(double value) {
  if (value == 0) return "0";
  std::array<char, 32> text{};
  char* const end = text.data() + text.size();
  const bool whole = std::abs(value) < 1e18 && value == std::floor(value);
  return {text.data(), whole ? std::to_chars(text.data(), end, value, std::chars_format::fixed).ptr
                             : std::to_chars(text.data(), end, value).ptr};
}

std::string printable(std::string_view text) {
  std::string result(text);
  std::ranges::replace_if(result, [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, '?');
  return result;
}

std::string quote(std::string_view word) {
  constexpr std::size_t longest = 60;
  return "'" + printable(word.substr(0, longest)) + (word.size() > longest ? "...'" : "'");
}

std::string shell_word(std::string_view text) {
  const bool is_plain = !text.empty() && std::ranges::all_of(text, [](char letter) {
    return is_digit(letter) || (lower_case(letter) >= 'a' && lower_case(letter) <= 'z') ||
           std::string_view("./_-+").find(letter) != std::string_view::npos;
  });
  return is_plain ? std::string(text) : "'" + replace_all(text, "'", "'\\''") + "'";
}

std::string suggest(std::string_view word, std::span<const std::string> names) {
  constexpr std::size_t most_names = 3;
  constexpr std::size_t longest_word = 100;  // comparing two takes quadratic time
  if (word.size() > longest_word) return {};
  std::size_t least = std::min<std::size_t>(1 + word.size() / 3, 4);
  std::vector<std::string_view> nearest;
  for (const std::string& name : names) {
    if (std::max(name.size(), word.size()) - std::min(name.size(), word.size()) > least) continue;
    const std::size_t distance = edit_distance(word, name);
    if (distance < least) nearest.clear();
    least = std::min(least, distance);
    if (distance == least && nearest.size() < most_names) nearest.push_back(name);
  }
  std::string text;
  for (const std::string_view name : nearest)
    text += (text.empty() ? "; did you mean " : " or ") + quote(name);
  return text.empty() ? text : text + "?";
}

}  // namespace coppice::io
