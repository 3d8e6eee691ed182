#pragma once

#include <functional>
#include <memory>

namespace coppice {

/// The threads of one rank. They are oneTBB's, except under ThreadSanitizer: it cannot see how that library
/// hands over work, so there tests/engine/plain_threads.cpp stands in.
class Threads {
 public:
  explicit Threads(int count);
  ~Threads();

  /// Returns at once. The caller must see all work end before it destroys this object.
  void start(std::function<void()> work);
  /// From within such work: a loop that idle threads join.
  static void loop(int count, const std::function<void(int)>& body);

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace coppice
