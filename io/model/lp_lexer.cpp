#include "io/model/lp_lexer.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "io/text/words.hpp"

namespace coppice::io {
namespace {

using Kind = LpToken::Kind;

bool is_name_letter(char letter) {
  return !is_blank(letter) && std::string_view("+-*^:<>=\\[]").find(letter) == std::string_view::npos;
}

/// Brackets that close within the word are part of the name, with all that is between them: x[1,-2].
std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  for (std::size_t at = 0, depth = 0; at < text.size() && !is_blank(text[at]); ++at) {
    if (text[at] == '[') {
      ++depth;
    } else if (text[at] == ']' && depth > 0) {
      --depth;
    } else if (depth == 0 && !is_name_letter(text[at])) {
      break;
    }
    if (depth == 0) length = at + 1;
  }
  return length;
}

}  // namespace

/// Returns whether a line ended.
bool LpLexer::skip_space() {
  const int line = line_;
  while (!rest_.empty() && (is_blank(rest_.front()) || rest_.front() == '\\')) {
    if (rest_.front() == '\n') ++line_;
    rest_.remove_prefix(rest_.front() == '\\' ? std::min(rest_.find('\n'), rest_.size()) : 1);
  }
  return line_ != line;
}

void LpLexer::scan(bool at_start) {
  const int last_line = token_.line;
  const bool starts_line = skip_space() || at_start;
  token_ = {Kind::end, {}, 0, rest_.empty() ? last_line : line_, starts_line || rest_.empty()};
  if (rest_.empty()) return;
  std::size_t length = 0;
  if (is_digit(rest_.front()) || rest_.front() == '.') length = scan_number();
  if (length == 0 && is_name_letter(rest_.front())) {
    token_.kind = Kind::name;
    length = name_length(rest_);
  }
  if (length == 0) length = scan_symbol();
  token_.text = rest_.substr(0, length);
  rest_.remove_prefix(length);
}

std::size_t LpLexer::scan_number() {
  const auto [stop, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), token_.value);
  const auto length = static_cast<std::size_t>(stop - rest_.data());
  if (error == std::errc::result_out_of_range)
    token_.value = parse_number(rest_.substr(0, length)).value_or(0);
  token_.kind = Kind::number;
  // 1,5 and 1.2.3 must not pass for a coefficient and a name.
  if (length > 0 && length < rest_.size() && (rest_[length] == ',' || rest_[length] == '.')) {
    token_.kind = Kind::other;
    return length + name_length(rest_.substr(length));
  }
  return length;
}

std::size_t LpLexer::scan_symbol() {
  using Symbol = std::pair<std::string_view, Kind>;
  constexpr std::array symbols{
      Symbol{"<->", Kind::other}, Symbol{"->", Kind::arrow},   Symbol{"<=", Kind::less},
      Symbol{"=<", Kind::less},   Symbol{">=", Kind::greater}, Symbol{"=>", Kind::greater},
      Symbol{"==", Kind::equal},  Symbol{"+", Kind::plus},     Symbol{"-", Kind::minus},
      Symbol{"*", Kind::times},   Symbol{":", Kind::colon},    Symbol{"<", Kind::less},
      Symbol{">", Kind::greater}, Symbol{"=", Kind::equal}};
  for (const auto& [text, kind] : symbols) {
    if (!rest_.starts_with(text)) continue;
    token_.kind = kind;
    return text.size();
  }
  token_.kind = Kind::other;
  return 1;
}

}  // namespace coppice::io
