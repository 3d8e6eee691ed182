// The programs' operator new. After every megabyte or so it takes a look at the process, for two ends:
// - It gives MemoryFence its effect. Watching the size from another thread cannot stop one large table.
// - A large process gets huge pages. Faults of small ones take most of the time of loading a checkpoint.

#include <algorithm>
#include <cstdlib>
#include <new>

#include "engine/base/memory_fence.hpp"
#include "engine/schedule/host.hpp"

namespace {

constexpr std::size_t look_every = std::size_t{1} << 20;

/// What this thread may take before its next look.
thread_local std::size_t unseen = look_every;

void* allocate(std::size_t size) {
  if (void* memory = std::malloc(std::max<std::size_t>(size, 1))) return memory;
  throw std::bad_alloc();
}

[[gnu::noinline]] void* allocate_with_a_look(std::size_t size) {
  unseen = look_every;
  const std::size_t resident = coppice::resident_memory();
  if (coppice::MemoryFence::is_up() && resident + size > coppice::memory_fence())
    throw coppice::MemoryLimitReached();
  void* memory = allocate(size);
  coppice::prefer_huge_pages(memory, size, resident);
  return memory;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's names are reserved
void* operator new(std::size_t size) {
  if (size >= unseen) return allocate_with_a_look(size);
  unseen -= size;
  return allocate(size);
}

// A sanitizer's own version of this would not call the one above.
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept try {
  return operator new(size);
} catch (const std::bad_alloc&) {
  return nullptr;
}

void operator delete(void* memory) noexcept { std::free(memory); }

void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
