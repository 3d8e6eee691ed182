#include <gtest/gtest.h>

#include "engine/schedule/memory_guard.hpp"
#include "engine/search/task_queue.hpp"

namespace coppice {
namespace {

Task task(int label, double bound) { return {encode(label), bound}; }

std::vector<int> labels(const std::vector<Task>& tasks) {
  std::vector<int> found;
  found.reserve(tasks.size());
  for (const Task& one : tasks) found.push_back(decode<int>(one.bytes()));
  return found;
}

std::vector<int> drain(TaskQueue& queue) {
  std::vector<Task> tasks;
  while (!queue.empty()) tasks.push_back(queue.pop());
  return labels(tasks);
}

TEST(TaskQueue, StackComesFirstThenLeastBoundThenNewest) {
  TaskQueue queue;
  queue.enqueue(task(1, 5));
  queue.enqueue(task(2, 3));
  queue.enqueue(task(3, 5));
  queue.stack(task(4, 2));
  queue.stack(task(5, 9));
  EXPECT_EQ(queue.bound(), 2);
  EXPECT_EQ(drain(queue), (std::vector{5, 4, 2, 3, 1}));
}

TEST(TaskQueue, SplitGivesEveryOtherTaskUnderTheBound) {
  TaskQueue queue;
  for (int label = 0; label < 8; ++label) queue.enqueue(task(label, label));
  EXPECT_EQ(labels(queue.split(100, 5)), (std::vector{0, 2, 4}));
  EXPECT_EQ(drain(queue), (std::vector{1, 3, 5, 6, 7}));
}

TEST(TaskQueue, SplitOfAStackStartsAtTheShallowEnd) {
  TaskQueue queue;
  for (int label = 0; label < 6; ++label) queue.stack(task(label, -infinity));
  EXPECT_EQ(labels(queue.split(2, infinity)), (std::vector{0, 2}));
  EXPECT_EQ(drain(queue), (std::vector{5, 4, 3, 1}));
}

TEST(TaskQueue, PruningLeavesACopyUntouched) {
  TaskQueue queue;
  for (int label = 0; label < 4; ++label) queue.enqueue(task(label, label));
  std::vector<Task> copy;
  queue.copy_to(copy);
  queue.prune(2);
  EXPECT_EQ(drain(queue), (std::vector{0, 1}));
  EXPECT_EQ(labels(unpack_tasks(pack_tasks(copy))), (std::vector{0, 1, 2, 3}));
}

TEST(MemoryGuard, HoldsTheQueueToItsSizeWhenMemoryBecameShort) {
  using enum MemoryGuard::Verdict;
  MemoryGuard guard(1000);
  EXPECT_EQ(guard.judge(600, 5000), ample);
  EXPECT_EQ(guard.judge(710, 6000), go_depth_first);
  EXPECT_EQ(guard.judge(710, 5000), ample);
  EXPECT_EQ(guard.judge(710, 5500), go_depth_first);
  EXPECT_EQ(guard.judge(800, 5000), go_depth_first);
  EXPECT_EQ(guard.judge(1001, 0), stop);
  EXPECT_EQ(MemoryGuard(0).judge(1 << 30, 1), ample);
}

}  // namespace
}  // namespace coppice
