#pragma once

// The one place where the bytes of a file become text.

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/codec.hpp"
#include "io/text/input_error.hpp"

namespace coppice::io {

/// A file as it lay on disk.
struct InputFile {
  std::string name;
  Bytes bytes;
};

/// Further files of a run, by the option that names each.
using Attachments = std::map<std::string, InputFile>;

inline constexpr std::size_t most_file_bytes = std::size_t{16} << 30;
inline constexpr int most_lines = 2'000'000'000;

InputFile read_file(const std::string& path);
/// The name of a file without its folder, .gz and extension.
std::string stem_of(const std::string& path);

/// UTF-8 with plain line feeds.
struct Text {
  std::string name;
  std::string content;
};

/// Undoes gzip, a byte-order mark, UTF-16, UTF-32 and the line ends of Windows and old Macs. What is none of
/// these, nor UTF-8, is read in `encoding`, or else as Windows-1252, with a warning if that looks wrong.
Text decode_text(const InputFile& file, const std::string& encoding = {}, const Warn& warn = {});
/// Throws InputError unless the name is empty or known.
void check_encoding(const std::string& encoding);
/// The same file may have been compressed or moved between systems since.
bool has_same_text(const InputFile& one, const InputFile& other);

/// Walks over the lines of a text, which must outlive it.
class Lines {
 public:
  explicit Lines(const Text& text) : text_(text), rest_(text.content) {}

  /// Moves to the next line that is not blank. False at the end.
  bool next();
  [[nodiscard]] std::string_view line() const { return line_; }
  /// The line, split at blanks.
  [[nodiscard]] const std::vector<std::string_view>& words() const { return words_; }
  [[nodiscard]] int number() const { return number_; }
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  const Text& text_;
  std::string_view rest_;
  std::string_view line_;
  std::vector<std::string_view> words_;
  int number_ = 0;
};

}  // namespace coppice::io
