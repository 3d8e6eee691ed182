#include "io/text/encodings.hpp"

#include <iconv.h>
#include <utf8proc.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>

#include "io/text/words.hpp"

namespace coppice::io {
namespace {

constexpr std::size_t inflate_bytes = std::size_t{1} << 16;
/// Models and tables shrink to between a third and a fiftieth; a file made to fill the memory, to a
/// thousandth.
constexpr std::size_t most_expansion = 250;
constexpr std::size_t any_expansion_up_to = std::size_t{32} << 20;

bool is_gzip(ByteView bytes) { return bytes.size() >= 2 && bytes[0] == 0x1f && bytes[1] == 0x8b; }
bool is_ascii(char letter) { return static_cast<unsigned char>(letter) < 0x80; }

/// Without an early exit it runs in vector instructions.
bool is_all_ascii(std::string_view text) {
  char bits = 0;
  for (const char letter : text) bits = static_cast<char>(bits | letter);
  return is_ascii(bits);
}

class Converter {
 public:
  explicit Converter(const std::string& encoding) : handle_(iconv_open("UTF-8", encoding.c_str())) {}
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() {
    if (is_known()) iconv_close(handle_);
  }

  [[nodiscard]] bool is_known() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

  /// Appends as much as is valid, and returns whether that was all.
  bool convert(std::string_view text, std::string& converted) const {
    auto* in = const_cast<char*>(text.data());
    std::array<char, 1024> block{};
    for (std::size_t in_left = text.size(); in_left > 0;) {
      char* out = block.data();
      std::size_t out_left = block.size();
      if (is_known()) iconv(handle_, &in, &in_left, &out, &out_left);
      if (out == block.data() && in_left > 0) return false;
      converted.append(block.data(), out);
    }
    return true;
  }

 private:
  iconv_t handle_;
};

/// By the byte-order mark. Without one, UTF-16 shows by the zero halves of its first characters.
const char* marked_encoding(std::string_view text) {
  using namespace std::string_view_literals;
  if (text.starts_with("\xef\xbb\xbf")) return "UTF-8";
  if (text.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (text.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (text.starts_with("\xff\xfe")) return "UTF-16LE";
  if (text.starts_with("\xfe\xff")) return "UTF-16BE";
  if (text.size() < 4) return nullptr;
  if (text[0] != 0 && text[1] == 0 && text[2] != 0 && text[3] == 0) return "UTF-16LE";
  if (text[0] == 0 && text[1] != 0 && text[2] == 0 && text[3] != 0) return "UTF-16BE";
  return nullptr;
}

/// 0 if no character of UTF-8 starts here.
std::size_t character_length(std::string_view text) {
  utf8proc_int32_t ignored = 0;
  const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                       static_cast<utf8proc_ssize_t>(text.size()), &ignored);
  return static_cast<std::size_t>(std::max<utf8proc_ssize_t>(length, 0));
}

/// Western words have their accents apart. Other scripts have several such bytes in a row, or as every other
/// byte some that would be signs and not letters.
bool looks_foreign(std::string_view start) {
  const auto is_sign = [](unsigned char letter) { return letter >= 0x80 && letter < 0xc0; };
  return (start.size() >= 3 && std::ranges::none_of(start.substr(0, 3), is_ascii)) ||
         std::ranges::count_if(start, is_sign) >= 3;
}

/// How a text's bytes beyond ASCII fit UTF-8.
struct Census {
  explicit Census(std::string_view text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (is_ascii(text[at])) continue;
      const std::size_t length = character_length(text.substr(at));
      ++(length > 0 ? characters : strays);
      if (length == 0 && at < first_foreign && looks_foreign(text.substr(at, 5))) first_foreign = at;
      at += std::max<std::size_t>(length, 1) - 1;
    }
  }

  std::size_t characters = 0;
  std::size_t strays = 0;
  std::size_t first_foreign = std::string_view::npos;
};

/// Takes bytes for Windows-1252, and those that it leaves out for Latin-1.
std::string from_western(std::string_view text, bool keeps_utf8) {
  const Converter windows("WINDOWS-1252");
  std::array<std::string, 128> letters;
  for (int code = 0x80; code < 0x100; ++code) {
    if (!windows.convert(std::string(1, static_cast<char>(code)), letters[code - 0x80]))
      letters[code - 0x80] = {static_cast<char>(0xc0 | code >> 6), static_cast<char>(0x80 | (code & 0x3f))};
  }
  std::string converted;
  while (!text.empty()) {
    const std::size_t length = keeps_utf8 || is_ascii(text.front()) ? character_length(text) : 0;
    converted +=
        length > 0 ? text.substr(0, length) : letters[static_cast<unsigned char>(text.front()) - 0x80];
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return converted;
}

}  // namespace

int line_at(std::string_view text, std::size_t position) {
  return 1 + static_cast<int>(
                 std::min<std::ptrdiff_t>(std::ranges::count(text.substr(0, position), '\n'), most_lines));
}

std::string gunzip(const InputFile& file) {
  if (!is_gzip(file.bytes)) return {file.bytes.begin(), file.bytes.end()};
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  std::string text;
  std::array<Bytef, inflate_bytes> block{};
  for (ByteView rest = file.bytes;;) {
    stream.next_in = rest.data();
    stream.avail_in = static_cast<uInt>(std::min(rest.size(), inflate_bytes));
    stream.next_out = block.data();
    stream.avail_out = static_cast<uInt>(block.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    rest = rest.subspan(static_cast<std::size_t>(stream.next_in - rest.data()));
    const std::size_t more = block.size() - stream.avail_out;
    if (text.size() + more > most_file_bytes)
      throw InputError(file.name, "unpacks to more than the 16 GB that a file may have");
    if (text.size() + more >
        std::max(any_expansion_up_to, most_expansion * (file.bytes.size() - rest.size())))
      throw InputError(file.name,
                       "unpacks to more than 250 times its size; if that is right, unpack it first");
    text.append(reinterpret_cast<const char*>(block.data()), more);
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

void check_encoding(const std::string& encoding) {
  if (!encoding.empty() && !Converter(encoding).is_known())
    throw InputError("--encoding needs a name such as cp1251, gbk or cp932, not " + quote(encoding));
}

void recode(Text& text, const std::string& encoding, const Warn& warn) {
  std::string& content = text.content;
  const char* mark = marked_encoding(content);
  if (mark == nullptr && is_all_ascii(content)) return;
  const bool is_wide = mark != nullptr && std::string_view(mark) != "UTF-8";
  const Census census(is_wide ? std::string_view() : content);
  if (is_wide || (census.strays > 0 && mark == nullptr && !encoding.empty())) {
    const std::string name = is_wide ? mark : encoding;
    std::string converted;
    if (!Converter(name).convert(content, converted))
      throw InputError(text.name, line_at(converted, converted.size()),
                       "the " + name + " text is damaged or truncated");
    content = std::move(converted);
  } else if (census.strays > 0) {
    const bool is_mostly_utf8 =
        mark != nullptr || (census.characters >= census.strays && census.first_foreign == std::string::npos);
    if (!is_mostly_utf8 && census.first_foreign != std::string::npos && warn) {
      warn(text.name + ": line " + std::to_string(line_at(content, census.first_foreign)) +
           ": this is not UTF-8, and hardly Western text, so names may come out wrong; "
           "save the file as UTF-8, or give its code page, as in --encoding cp1251");
    }
    content = from_western(content, is_mostly_utf8);
  }
  if (content.starts_with("\xef\xbb\xbf")) content.erase(0, 3);
  for (const std::string_view no_break_space : {"\xc2\xa0", "\xe2\x80\xaf"}) {
    if (content.find(no_break_space) != std::string::npos)
      content = replace_all(content, no_break_space, " ");
  }
}

}  // namespace coppice::io
