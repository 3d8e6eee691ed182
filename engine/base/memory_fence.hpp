#pragma once

#include <utility>

namespace coppice {

/// While a thread's fence is up, an allocation that would take the process past its memory limit throws
/// std::bad_alloc. So it is up only around work that can be given up without harm. It has an effect in
/// programs that link the allocator of cli/allocator.cpp.
class MemoryFence {
 public:
  explicit MemoryFence(bool is_up) : was_up_(std::exchange(state(), is_up)) {}
  MemoryFence(const MemoryFence&) = delete;
  MemoryFence& operator=(const MemoryFence&) = delete;
  ~MemoryFence() { state() = was_up_; }

  static bool is_up() { return state(); }

 private:
  static bool& state() {
    thread_local bool is_up = false;
    return is_up;
  }

  bool was_up_;
};

}  // namespace coppice
