// The programs' operator new, which gives MemoryFence its effect. Watching the size of the process cannot
// stop one large table from being built; this can.

#include <algorithm>
#include <cstdlib>
#include <new>

#include "engine/base/memory_fence.hpp"
#include "engine/schedule/host.hpp"

namespace {

constexpr std::size_t least_unchecked = std::size_t{256} << 10;
constexpr std::size_t most_unchecked = std::size_t{64} << 20;

/// What this thread may take before it asks the system for the size of the process again.
thread_local std::size_t unchecked = 0;

[[gnu::noinline]] void check_room(std::size_t size) {
  unchecked = least_unchecked;
  if (!coppice::MemoryFence::is_up()) return;
  const std::size_t room = coppice::room_within_fence();
  if (size > room) throw coppice::MemoryLimitReached();
  unchecked = std::clamp((room - size) / 32, least_unchecked, most_unchecked);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's names are reserved
void* operator new(std::size_t size) {
  size < unchecked ? void(unchecked -= size) : check_room(size);
  if (void* memory = std::malloc(std::max<std::size_t>(size, 1))) return memory;
  throw std::bad_alloc();
}

void operator delete(void* memory) noexcept { std::free(memory); }

void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
