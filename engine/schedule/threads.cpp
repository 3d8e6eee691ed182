#include "engine/schedule/threads.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace coppice {

struct Threads::Impl {
  explicit Impl(int count)
      : parallelism(tbb::global_control::max_allowed_parallelism, count + 1), arena(count, 0) {}

  tbb::global_control parallelism;
  tbb::task_arena arena;
};

Threads::Threads(int count) : impl_(std::make_unique<Impl>(count)) {}

Threads::~Threads() = default;

void Threads::start(std::function<void()> work) { impl_->arena.enqueue(std::move(work)); }

/// Isolated, so that a thread that waits for the loop does not start other work on its stack.
void Threads::loop(int count, const std::function<void(int)>& body) {
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(0, count, body); });
}

}  // namespace coppice
