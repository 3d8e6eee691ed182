#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/base/codec.hpp"
#include "engine/base/numbers.hpp"

namespace coppice {

/// An open subtree: its encoding, and a lower bound on the cost of anything in it.
///
/// The bytes never change and copies share them, so a snapshot of a million tasks copies a million
/// pointers, and the search goes on while the snapshot is written. Copies may live on any thread.
class Task {
 public:
  Task() = default;
  Task(ByteView bytes, double bound);
  /// The caller writes the bytes into `room`, which is aligned to 8, before it shares the task.
  Task(std::size_t size, double bound, std::span<std::uint8_t>& room);
  Task(const Task& other) noexcept : block_(other.block_), bound_(other.bound_) {
    if (block_ != nullptr) block_->owners.fetch_add(1, std::memory_order_relaxed);
  }
  Task(Task&& other) noexcept : block_(std::exchange(other.block_, nullptr)), bound_(other.bound_) {}
  Task& operator=(Task other) noexcept {
    std::swap(block_, other.block_);
    bound_ = other.bound_;
    return *this;
  }
  ~Task() {
    if (block_ != nullptr) release();
  }

  explicit operator bool() const { return block_ != nullptr; }
  [[nodiscard]] ByteView bytes() const {
    return {reinterpret_cast<const std::uint8_t*>(block_ + 1), block_->size};
  }
  [[nodiscard]] double bound() const { return bound_; }
  /// Roughly what it takes in a queue.
  [[nodiscard]] std::size_t footprint() const { return block_->size + 48; }

  void encode(Encoder& encoder) const { encoder(bound_, bytes()); }
  static Task decode(Decoder& decoder);

 private:
  /// The bytes follow this header in the same allocation.
  struct Block {
    std::atomic<std::uint32_t> owners;
    std::uint32_t size;
  };
  void release();

  Block* block_ = nullptr;
  double bound_ = infinity;
};

/// Tasks travel between ranks and into the run file in chunks of about this size.
inline constexpr std::size_t chunk_bytes = std::size_t{1} << 20;

Bytes pack_tasks(std::span<const Task> tasks);
std::vector<Task> unpack_tasks(ByteView chunk);
std::size_t count_tasks(ByteView chunk);

}  // namespace coppice
