#include "engine/search/task.hpp"

#include <algorithm>
#include <limits>
#include <new>
#include <stdexcept>

namespace coppice {

Task::Task(std::size_t size, double bound, std::span<std::uint8_t>& room) : bound_(bound) {
  if (size > std::numeric_limits<std::uint32_t>::max()) throw std::length_error("a task passes 4 GB");
  void* memory = ::operator new(sizeof(Block) + size);
  block_ = new (memory) Block{{1}, static_cast<std::uint32_t>(size)};
  room = {static_cast<std::uint8_t*>(memory) + sizeof(Block), size};
}

Task::Task(ByteView bytes, double bound) {
  std::span<std::uint8_t> room;
  *this = Task(bytes.size(), bound, room);
  std::ranges::copy(bytes, room.begin());
}

Task Task::decode(Decoder& decoder) {
  double bound = 0;
  ByteView bytes;
  decoder(bound, bytes);
  return {bytes, bound};
}

void Task::release() {
  if (block_->owners.fetch_sub(1, std::memory_order_acq_rel) == 1) ::operator delete(block_);
}

Bytes pack_tasks(std::span<const Task> tasks) {
  Bytes chunk;
  std::size_t most = 0;
  for (const Task& task : tasks) most += sizeof(double) + 5 + task.bytes().size();
  chunk.reserve(most);
  Encoder encoder(chunk);
  for (const Task& task : tasks) encoder(task);
  return chunk;
}

std::size_t count_tasks(ByteView chunk) {
  std::size_t count = 0;
  double bound = 0;
  ByteView bytes;
  for (Decoder decoder(chunk); !decoder.done(); ++count) decoder(bound, bytes);
  return count;
}

std::vector<Task> unpack_tasks(ByteView chunk) {
  std::vector<Task> tasks;
  for (Decoder decoder(chunk); !decoder.done();) decoder(tasks.emplace_back());
  return tasks;
}

}  // namespace coppice
