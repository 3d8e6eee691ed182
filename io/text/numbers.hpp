#pragma once

#include <string>
#include <string_view>

#include "io/text/text.hpp"

namespace coppice::io {

/// The words of a text, wherever its lines break. Two slashes start a comment.
class Numbers {
 public:
  explicit Numbers(const Text& text) : lines_(text), most_(text.content.size()) {}

  [[noreturn]] void fail(const std::string& cause) const { lines_.fail(cause); }

  bool has_more();
  /// After has_more(): the next word, and its line.
  [[nodiscard]] std::string_view peek() const { return lines_.words()[at_]; }
  [[nodiscard]] const Lines& line() const { return lines_; }
  [[nodiscard]] bool starts_line() const { return at_ == 0; }
  void skip_line() { at_ = lines_.words().size(); }

  /// `what` is for the message if there is none.
  std::string_view word(const char* what);
  double number(const char* what);
  /// Of a size up to 1e15, to which whole numbers are exact.
  double moderate(const char* what);
  int whole(const char* what, int least, int most);
  /// A file cannot hold more things than it has bytes, so no header makes us take much memory.
  int count(const char* what);
  /// For the same reason: fails unless the file is long enough for so many numbers.
  void expect_room(double numbers) const;
  void expect_end();

 private:
  Lines lines_;
  std::size_t at_ = 0;
  std::size_t most_;
};

}  // namespace coppice::io
