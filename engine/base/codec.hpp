#pragma once

// The one byte encoding of tasks, results and messages. It is the same on every machine: integers are
// varints (zigzag if signed), doubles are 8 little-endian bytes, and a sequence starts with its length.
//
// A struct takes part by listing its members, in the order in which they are stored:
//
//   static auto fields(auto& self) { return std::tie(self.row, self.columns); }

#include <bit>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace coppice {

static_assert(std::endian::native == std::endian::little, "doubles are copied as they lie in memory");

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

class DecodeError : public std::runtime_error {
 public:
  DecodeError() : std::runtime_error("stored data is cut short or malformed") {}
};

template <class T>
concept Record = requires(T& value) { T::fields(value); };

class Decoder;

/// A type that is not stored member by member has encode(Encoder&) and a static decode(Decoder&).
template <class T>
concept Custom = requires(Decoder& decoder) { T::decode(decoder); };

/// Element types whose vectors are stored with one copy.
template <class T>
concept Flat = std::same_as<T, double> || std::same_as<T, std::uint8_t> || std::same_as<T, char>;

/// Appends values to a buffer.
class Encoder {
 public:
  explicit Encoder(Bytes& out) : out_(out) {}

  template <class... T>
  void operator()(const T&... values) {
    (put(values), ...);
  }

 private:
  template <std::integral T>
  void put(T value) {
    auto rest = static_cast<std::uint64_t>(+value);
    if constexpr (std::is_signed_v<T>) rest = value < 0 ? ~(rest << 1) : rest << 1;
    for (; rest >= 0x80; rest >>= 7) out_.push_back(static_cast<std::uint8_t>(rest | 0x80));
    out_.push_back(static_cast<std::uint8_t>(rest));
  }
  template <class T>
    requires std::is_enum_v<T>
  void put(T value) {
    put(static_cast<std::uint64_t>(value));
  }
  void put(double value) { append(&value, sizeof value); }
  void put(const std::string& text) { put(std::span(text)); }
  template <class T>
  void put(const std::vector<T>& values) {
    put(std::span(values));
  }
  template <class T>
  void put(std::span<const T> values) {
    put(values.size());
    if constexpr (Flat<T>) {
      append(values.data(), values.size_bytes());
    } else {
      for (const T& value : values) put(value);
    }
  }
  template <class T>
  void put(const std::optional<T>& value) {
    put(value.has_value());
    if (value) put(*value);
  }
  template <class Key, class T>
  void put(const std::map<Key, T>& values) {
    put(values.size());
    for (const auto& [key, value] : values) (*this)(key, value);
  }
  template <Custom T>
  void put(const T& value) {
    value.encode(*this);
  }
  template <Record T>
  void put(const T& record) {
    std::apply(*this, T::fields(record));
  }
  void append(const void* data, std::size_t size) {
    if (size == 0) return;
    out_.resize(out_.size() + size);
    std::memcpy(&out_[out_.size() - size], data, size);
  }

  Bytes& out_;
};

/// Reads what an Encoder wrote, and throws DecodeError rather than read past the end.
class Decoder {
 public:
  explicit Decoder(ByteView in) : in_(in) {}

  template <class... T>
  void operator()(T&... values) {
    (get(values), ...);
  }
  [[nodiscard]] bool done() const { return in_.empty(); }

 private:
  template <std::integral T>
  void get(T& value) {
    std::uint64_t bits = 0;
    for (int shift = 0;; shift += 7) {
      if (shift > 63) throw DecodeError();
      const std::uint64_t byte = take(1)[0];
      bits |= (byte & 0x7f) << shift;
      if (byte < 0x80) break;
    }
    if constexpr (std::is_signed_v<T>) bits = (bits & 1) != 0 ? ~(bits >> 1) : bits >> 1;
    value = static_cast<T>(bits);
  }
  template <class T>
    requires std::is_enum_v<T>
  void get(T& value) {
    std::uint64_t number = 0;
    get(number);
    value = static_cast<T>(number);
  }
  void get(double& value) { std::memcpy(&value, take(sizeof value).data(), sizeof value); }
  /// The view points into the input.
  void get(ByteView& view) { view = take(length()); }
  void get(std::string& text) {
    const ByteView view = take(length());
    text.assign(view.begin(), view.end());
  }
  template <class T>
  void get(std::vector<T>& values) {
    values.resize(length());
    if constexpr (Flat<T>) {
      const ByteView view = take(values.size() * sizeof(T));
      if (!view.empty()) std::memcpy(values.data(), view.data(), view.size());
    } else {
      for (T& value : values) get(value);
    }
  }
  template <class T>
  void get(std::optional<T>& value) {
    bool present = false;
    get(present);
    value.reset();
    if (present) get(value.emplace());
  }
  template <class Key, class T>
  void get(std::map<Key, T>& values) {
    values.clear();
    for (std::size_t left = length(); left > 0; --left) {
      Key key{};
      get(key);
      get(values[key]);
    }
  }
  template <Custom T>
  void get(T& value) {
    value = T::decode(*this);
  }
  template <Record T>
  void get(T& record) {
    std::apply(*this, T::fields(record));
  }
  std::size_t length() {
    std::size_t count = 0;
    get(count);
    if (count > in_.size()) throw DecodeError();
    return count;
  }
  ByteView take(std::size_t size) {
    if (size > in_.size()) throw DecodeError();
    const ByteView front = in_.first(size);
    in_ = in_.subspan(size);
    return front;
  }

  ByteView in_;
};

template <class... T>
Bytes encode(const T&... values) {
  Bytes out;
  Encoder{out}(values...);
  return out;
}

/// Overwrites `value` and keeps the capacity of its vectors.
template <class T>
void decode_into(ByteView bytes, T& value) {
  Decoder decoder(bytes);
  decoder(value);
  if (!decoder.done()) throw DecodeError();
}

template <class T>
T decode(ByteView bytes) {
  T value{};
  decode_into(bytes, value);
  return value;
}

}  // namespace coppice
