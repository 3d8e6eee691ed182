#include "io/text/cells.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "io/text/words.hpp"

namespace coppice::io {
namespace {

std::string mapped(std::string_view name, utf8proc_option_t options) {
  constexpr std::size_t longest_name = 1000;  // sorting accents takes quadratic time
  if (name.size() > longest_name) return std::string(name);
  utf8proc_uint8_t* bytes = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(name.data()),
                                             static_cast<utf8proc_ssize_t>(name.size()), &bytes, options);
  const std::unique_ptr<void, void (*)(void*)> owner(bytes, std::free);
  return size < 0 ? std::string(name) : std::string(bytes, bytes + size);
}

/// The digits of "1,234,567" or the like, if it has that form.
std::optional<std::string> ungrouped(std::string_view whole, char mark) {
  const std::size_t first = whole.find(mark);
  if (first == 0 || first > 3 || whole.front() == '0' || (whole.size() - first) % 4 != 0) return {};
  std::string digits;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    const bool is_between = at >= first && (at - first) % 4 == 0;
    if (is_between ? whole[at] != mark : !is_digit(whole[at])) return {};
    if (!is_between) digits += whole[at];
  }
  return digits;
}

}  // namespace

std::string composed(std::string_view name) {
  const bool is_ascii = std::ranges::all_of(name, [](unsigned char letter) { return letter < 0x80; });
  return is_ascii ? std::string(name) : mapped(name, UTF8PROC_COMPOSE);
}

std::string folded(std::string_view name) { return mapped(name, UTF8PROC_CASEFOLD); }

std::optional<double> parse_cell(std::string_view cell) {
  if (const std::optional<double> plain = parse_number(cell)) return plain;
  const std::string text = replace_all(cell, "\xe2\x88\x92", "-");
  const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  const std::size_t last_digit = text.find_last_of("0123456789");
  if (last_digit == std::string::npos) return {};
  const std::string_view body = std::string_view(text).substr(start, last_digit + 1 - start);
  std::string number(body);
  const std::size_t first = body.find_first_of(",. '");
  if (first != std::string_view::npos &&
      (body[first] == ' ' || body[first] == '\'' || body.find_last_of(",.") != first)) {
    const std::size_t decimals =
        std::min(body.find_first_not_of(std::string("0123456789") + body[first]), body.size());
    const std::optional<std::string> digits = ungrouped(body.substr(0, decimals), body[first]);
    if (!digits) return {};
    number = *digits + std::string(body.substr(decimals));
  }
  return parse_number_or_percentage(text.substr(0, start) + replace_all(number, ",", ".") +
                                    text.substr(last_digit + 1));
}

}  // namespace coppice::io
