#pragma once

// The states that one shard of a layered search sends to another. To the scheduler a segment is a task, so it
// is saved and shipped like one; only it waits until its layer begins.

#include <cstdint>
#include <cstring>
#include <span>

#include "engine/search/task.hpp"

namespace coppice {

struct SegmentAddress {
  std::uint32_t layer = 0;
  std::uint32_t shard = 0;
  std::uint32_t channel = 0;  ///< the job's own, for inputs of different meaning
  std::uint32_t source = 0;   ///< the shard that sent it
};

struct Segment {
  SegmentAddress address;
  ByteView bytes;
};

/// The caller fills `room` before the task is shared.
inline Task make_segment(const SegmentAddress& address, std::size_t bytes, std::span<std::uint8_t>& room) {
  Task task(sizeof address + bytes, -infinity, room);
  std::memcpy(room.data(), &address, sizeof address);
  room = room.subspan(sizeof address);
  return task;
}

inline Segment read_segment(ByteView task) {
  Segment segment;
  if (task.size() < sizeof segment.address) throw DecodeError();
  std::memcpy(&segment.address, task.data(), sizeof segment.address);
  segment.bytes = task.subspan(sizeof segment.address);
  return segment;
}

}  // namespace coppice
