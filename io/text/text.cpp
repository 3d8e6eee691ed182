#include "io/text/text.hpp"

#include <iconv.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <system_error>

#include "io/text/words.hpp"

namespace coppice::io {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 16;

int line_at(std::string_view text, std::size_t position) {
  return 1 + static_cast<int>(std::ranges::count(text.substr(0, position), '\n'));
}

bool is_gzip(ByteView bytes) { return bytes.size() >= 2 && bytes[0] == 0x1f && bytes[1] == 0x8b; }

std::string gunzip(const InputFile& file) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  std::string text;
  std::array<Bytef, block_bytes> block{};
  for (ByteView rest = file.bytes;;) {
    stream.next_in = rest.data();
    stream.avail_in = static_cast<uInt>(std::min(rest.size(), block_bytes));
    stream.next_out = block.data();
    stream.avail_out = static_cast<uInt>(block.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    text.append(reinterpret_cast<const char*>(block.data()), block.size() - stream.avail_out);
    rest = rest.subspan(static_cast<std::size_t>(stream.next_in - rest.data()));
    if (status == Z_STREAM_END) {
      if (!is_gzip(rest)) return text;
      inflateReset(&stream);  // files that were joined with cat
    } else if (status != Z_OK) {
      throw InputError(file.name, line_at(text, text.size()),
                       status == Z_BUF_ERROR ? "the gzip data ends early; the file is truncated"
                                             : "the gzip data is damaged");
    }
  }
}

std::optional<std::string> to_utf8(std::string text, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  std::string converted(3 * text.size(), '\0');
  char* in = text.data();
  char* out = converted.data();
  std::size_t in_left = text.size();
  std::size_t out_left = converted.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return {};
  converted.resize(converted.size() - out_left);
  return converted;
}

/// Without a byte-order mark, UTF-16 shows by the zero halves of its first characters.
const char* wide_encoding(std::string_view text) {
  if (text.starts_with("\xff\xfe")) return "UTF-16LE";
  if (text.starts_with("\xfe\xff")) return "UTF-16BE";
  if (text.size() < 4) return nullptr;
  if (text[0] != 0 && text[1] == 0 && text[2] != 0 && text[3] == 0) return "UTF-16LE";
  if (text[0] == 0 && text[1] != 0 && text[2] == 0 && text[3] != 0) return "UTF-16BE";
  return nullptr;
}

void recode(Text& text) {
  std::string& content = text.content;
  const char* wide = wide_encoding(content);
  const auto is_ascii = [](char letter) { return static_cast<unsigned char>(letter) < 0x80; };
  if (wide == nullptr && std::ranges::all_of(content, is_ascii)) return;
  std::optional<std::string> converted = to_utf8(content, wide != nullptr ? wide : "UTF-8");
  if (!converted && wide != nullptr)
    throw InputError(text.name, 1, "the UTF-16 text is damaged or truncated");
  if (!converted) converted = to_utf8(content, "WINDOWS-1252");
  if (!converted) converted = to_utf8(content, "ISO-8859-1");
  if (converted) content = std::move(*converted);
  if (content.starts_with("\xef\xbb\xbf")) content.erase(0, 3);
  constexpr std::string_view no_break_space = "\xc2\xa0";
  if (content.find(no_break_space) != std::string::npos) content = replace_all(content, no_break_space, " ");
}

}  // namespace

InputFile read_file(const std::string& path) {
  const auto failure = [&] {
    return InputError(path, "cannot be read: " + std::generic_category().message(errno));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!stream) throw failure();
  InputFile file{path, {}};
  std::array<std::uint8_t, block_bytes> block{};
  while (std::feof(stream.get()) == 0) {
    const std::size_t got = std::fread(block.data(), 1, block.size(), stream.get());
    if (std::ferror(stream.get()) != 0) throw failure();
    file.bytes.insert(file.bytes.end(), block.data(), block.data() + got);
  }
  return file;
}

std::string stem_of(const std::string& path) {
  const std::filesystem::path name(path);
  return (name.extension() == ".gz" ? name.stem() : name).stem().string();
}

Text decode_text(const InputFile& file) {
  Text text{file.name,
            is_gzip(file.bytes) ? gunzip(file) : std::string(file.bytes.begin(), file.bytes.end())};
  std::string& content = text.content;
  recode(text);
  if (content.find('\r') != std::string::npos) {
    content = replace_all(content, "\r\n", "\n");
    std::ranges::replace(content, '\r', '\n');
  }
  if (content.ends_with('\x1a')) content.pop_back();  // the end-of-file mark of DOS
  if (const std::size_t zero = content.find('\0'); zero != std::string::npos) {
    throw InputError(file.name, line_at(content, zero),
                     "this is binary data, not text; of compressed files only gzip is read");
  }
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
