#include "io/text/text.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>

#include "io/text/encodings.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 16;

/// A text that was copied from a chat or a wiki may stand between two lines of backticks.
void drop_code_fence(std::string& content) {
  const std::string_view text = trim(content);
  const std::size_t first_end = text.find('\n');
  if (!text.starts_with("```") || !text.ends_with("\n```")) return;
  const auto start = static_cast<std::size_t>(text.data() - content.data());
  content.resize(start + text.size() - 3);
  content.erase(start, first_end);
}

}  // namespace

InputFile read_file(const std::string& path) {
  const auto failure = [&] {
    return InputError(path, "cannot be read: " + std::generic_category().message(errno));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!stream) throw failure();
  const auto check_size = [&](std::size_t size) {
    if (size > most_file_bytes) throw InputError(path, "is larger than the 16 GB that a file may have");
  };
  InputFile file{path, {}};
  std::error_code is_a_stream;
  if (const std::size_t size = std::filesystem::file_size(path, is_a_stream); !is_a_stream) {
    check_size(size);
    file.bytes.reserve(size);
  }
  std::array<std::uint8_t, block_bytes> block{};
  while (std::feof(stream.get()) == 0) {
    const std::size_t got = std::fread(block.data(), 1, block.size(), stream.get());
    if (std::ferror(stream.get()) != 0) throw failure();
    check_size(file.bytes.size() + got);
    file.bytes.insert(file.bytes.end(), block.data(), block.data() + got);
  }
  return file;
}

std::string stem_of(const std::string& path) {
  const std::filesystem::path name(path);
  return (name.extension() == ".gz" ? name.stem() : name).stem().string();
}

Text decode_text(const InputFile& file, const std::string& encoding, const Warn& warn) {
  check_encoding(encoding);
  Text text{file.name, gunzip(file)};
  std::string& content = text.content;
  recode(text, encoding, warn);
  if (content.find('\r') != std::string::npos) {
    content = replace_all(content, "\r\n", "\n");
    std::ranges::replace(content, '\r', '\n');
  }
  if (content.ends_with('\x1a')) content.pop_back();  // the end-of-file mark of DOS
  if (const std::size_t zero = content.find('\0'); zero != std::string::npos) {
    throw InputError(file.name, line_at(content, zero),
                     "this is binary data, not text; of compressed files only gzip is read");
  }
  if (std::cmp_greater(content.size(), most_lines) && line_at(content, content.size()) > most_lines)
    throw InputError(file.name, "has more than the two billion lines that a file may have");
  drop_code_fence(content);
  return text;
}

bool has_same_text(const InputFile& one, const InputFile& other) {
  return one.bytes == other.bytes || decode_text(one).content == decode_text(other).content;
}

bool Lines::next() {
  while (!rest_.empty()) {
    const std::size_t end = std::min(rest_.find('\n'), rest_.size());
    line_ = rest_.substr(0, end);
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    ++number_;
    split_words(line_, words_);
    if (!words_.empty()) return true;
  }
  return false;
}

void Lines::fail(const std::string& cause) const {
  throw InputError(text_.name, std::max(number_, 1), cause);
}

}  // namespace coppice::io
