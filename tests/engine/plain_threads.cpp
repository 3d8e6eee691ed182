// Threads without oneTBB, for ThreadSanitizer. Linked ahead of the engine's library, it takes the place of
// the one there.

#include <atomic>
#include <future>
#include <thread>

#include "engine/schedule/threads.hpp"

namespace coppice {

struct Threads::Impl {
  /// Relaxed where it can be, so that it gives the scheduler no order that could hide a race.
  std::atomic<int> running = 0;
};

Threads::Threads(int /*count*/) : impl_(std::make_unique<Impl>()) {}

Threads::~Threads() {
  while (impl_->running.load(std::memory_order_acquire) > 0) std::this_thread::yield();
}

void Threads::start(std::function<void()> work) {
  impl_->running.fetch_add(1, std::memory_order_relaxed);
  std::thread([&running = impl_->running, work = std::move(work)] {
    work();
    running.fetch_sub(1, std::memory_order_release);
  }).detach();
}

void Threads::loop(int count, const std::function<void(int)>& body) {
  std::atomic<int> next = 0;
  const auto share = [&] {
    for (int index = 0; (index = next.fetch_add(1, std::memory_order_relaxed)) < count;) body(index);
  };
  std::future<void> other = std::async(std::launch::async, share);
  share();
  other.get();
}

}  // namespace coppice
