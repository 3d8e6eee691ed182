#pragma once

#include <cstddef>
#include <optional>

#include "engine/base/codec.hpp"

namespace coppice {

struct Envelope {
  int from = 0;
  Bytes bytes;
};

/// Carries messages between ranks. None is lost, any may be late, and those from one rank to another arrive
/// in the order sent. No call blocks, and one thread makes them all.
class Transport {
 public:
  virtual ~Transport() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  virtual void send(int to, Bytes bytes) = 0;
  virtual std::optional<Envelope> receive() = 0;
  /// The bytes sent from here that have not yet been received.
  [[nodiscard]] virtual std::size_t backlog() const = 0;
};

}  // namespace coppice
