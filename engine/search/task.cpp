#include "engine/search/task.hpp"

#include <algorithm>
#include <limits>
#include <new>
#include <stdexcept>

namespace coppice {

Task::Task(ByteView bytes, double bound) : bound_(bound) {
  if (bytes.size() > std::numeric_limits<std::uint32_t>::max()) throw std::length_error("a task passes 4 GB");
  void* memory = ::operator new(sizeof(Block) + bytes.size());
  std::ranges::copy(bytes, static_cast<std::uint8_t*>(memory) + sizeof(Block));
  block_ = new (memory) Block{{1}, static_cast<std::uint32_t>(bytes.size())};
}

void Task::release() {
  if (block_->owners.fetch_sub(1, std::memory_order_acq_rel) == 1) ::operator delete(block_);
}

Bytes pack_tasks(std::span<const Task> tasks) {
  Bytes chunk;
  Encoder encoder(chunk);
  for (const Task& task : tasks) encoder(task.bound(), task.bytes());
  return chunk;
}

std::vector<Task> unpack_tasks(ByteView chunk) {
  std::vector<Task> tasks;
  for (Decoder decoder(chunk); !decoder.done();) {
    double bound = 0;
    ByteView bytes;
    decoder(bound, bytes);
    tasks.emplace_back(bytes, bound);
  }
  return tasks;
}

}  // namespace coppice
