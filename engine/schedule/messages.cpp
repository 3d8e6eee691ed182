#include "engine/schedule/messages.hpp"

namespace coppice::message {
namespace {

template <std::size_t Index = 0>
Any parse_as(std::size_t index, ByteView body) {
  if constexpr (Index == std::variant_size_v<Any>) {
    throw DecodeError();
  } else {
    if (index == Index) return decode<std::variant_alternative_t<Index, Any>>(body);
    return parse_as<Index + 1>(index, body);
  }
}

}  // namespace

void send(Transport& transport, int to, const Any& message) {
  transport.send(to, std::visit([&](const auto& body) { return encode(message.index(), body); }, message));
}

Any parse(ByteView bytes) {
  if (bytes.empty()) throw DecodeError();
  return parse_as(bytes.front(), bytes.subspan(1));
}

}  // namespace coppice::message
