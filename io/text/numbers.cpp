#include "io/text/numbers.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/linear_model.hpp"
#include "io/text/words.hpp"

namespace coppice::io {

bool Numbers::has_more() {
  while (at_ == lines_.words().size() || lines_.words()[at_].starts_with("//")) {
    const bool has_line = lines_.next();
    at_ = has_line ? 0 : lines_.words().size();
    if (!has_line) return false;
  }
  return true;
}

std::string_view Numbers::word(const char* what) {
  if (!has_more()) fail(std::string("the file ends where ") + what + " should be; it may be truncated");
  return lines_.words()[at_++];
}

double Numbers::number(const char* what) {
  const std::string_view text = word(what);
  const std::optional<double> value = parse_number(text);
  if (!value || std::abs(*value) >= huge_number)
    fail(std::string("expected ") + what + ", but found " + quote(text));
  return *value;
}

double Numbers::moderate(const char* what) {
  const double value = number(what);
  if (std::abs(value) > 1e15) fail(format_number(value) + " is too large; the limit is 1e15");
  return value;
}

int Numbers::whole(const char* what, int least, int most) {
  const double value = number(what);
  if (value != std::floor(value) || value < least || value > most) {
    fail(std::string("expected ") + what + " from " + std::to_string(least) + " to " + std::to_string(most) +
         ", but found " + format_number(value));
  }
  return static_cast<int>(value);
}

int Numbers::count(const char* what) {
  return whole(what, 1, static_cast<int>(std::min<std::size_t>(most_, 1'000'000'000)));
}

void Numbers::expect_room(double numbers) const {
  if (numbers > static_cast<double>(most_))
    fail("the file is too short for the " + format_number(numbers) + " numbers that it announces");
}

void Numbers::expect_end() {
  if (has_more()) fail("found " + quote(peek()) + " after all that the header announces");
}

}  // namespace coppice::io
