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
  Bytes bytes;
  if (const auto* loan = std::get_if<Loan>(&message)) {  // large, so not to be copied as the buffer grows
    std::size_t size = 64;
    for (const Parcel& parcel : loan->parcels) {
      for (const Task& task : parcel.tasks) size += task.bytes().size() + 16;
    }
    bytes.reserve(size);
  }
  std::visit([&](const auto& body) { Encoder{bytes}(message.index(), body); }, message);
  transport.send(to, std::move(bytes));
}

Any parse(ByteView bytes) {
  if (bytes.empty()) throw DecodeError();
  return parse_as(bytes.front(), bytes.subspan(1));
}

}  // namespace coppice::message
