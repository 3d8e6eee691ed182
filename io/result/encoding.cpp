#include "io/result/encoding.hpp"

namespace coppice::io {
namespace {

// A variant is its index and then what it holds, so their alternatives must keep their order.

template <class... T>
void put(Encoder& out, const std::variant<T...>& value);
template <class... T>
void get(Decoder& in, std::variant<T...>& value);

void put(Encoder& out, const auto& plain) { out(plain); }
void get(Decoder& in, auto& plain) { in(plain); }

void put(Encoder& /*out*/, Null /*nothing*/) {}
void get(Decoder& /*in*/, Null& /*nothing*/) {}

void put(Encoder& out, const std::vector<bool>& flags) { out(Bytes(flags.begin(), flags.end())); }

void get(Decoder& in, std::vector<bool>& flags) {
  ByteView bytes;
  in(bytes);
  flags.assign(bytes.begin(), bytes.end());
}

void put(Encoder& out, const Table& table) {
  out(table.columns.size());
  for (const Table::Column& column : table.columns) {
    out(column.name);
    put(out, column.cells);
  }
}

void get(Decoder& in, Table& table) {
  std::size_t columns = 0;
  for (in(columns); columns > 0; --columns) {
    Table::Column& column = table.columns.emplace_back();
    in(column.name);
    get(in, column.cells);
    if (std::visit([](const auto& cells) { return cells.size(); }, column.cells) != table.rows())
      throw DecodeError();
  }
}

template <class... T>
void put(Encoder& out, const std::variant<T...>& value) {
  out(value.index());
  std::visit([&](const auto& held) { put(out, held); }, value);
}

template <class... T>
void get(Decoder& in, std::variant<T...>& value) {
  std::size_t index = 0;
  in(index);
  if (index >= sizeof...(T)) throw DecodeError();
  std::size_t at = 0;
  ((at++ == index ? get(in, value.template emplace<T>()) : void()), ...);
}

}  // namespace

Bytes encode_result(const Result& result) {
  Bytes bytes;
  Encoder out(bytes);
  for (const auto& [key, value] : result.fields()) {
    out(key);
    put(out, value);
  }
  return bytes;
}

Result decode_result(ByteView bytes) {
  Result result;
  for (Decoder in(bytes); !in.done();) {
    std::string key;
    Value value;
    in(key);
    get(in, value);
    result.set(key, std::move(value));
  }
  return result;
}

}  // namespace coppice::io
