#pragma once

#include <cstdint>
#include <vector>

#include "engine/search/task.hpp"

namespace coppice {

/// The open tasks of one search on one rank: a stack for depth-first work, over a heap by bound.
class TaskQueue {
 public:
  /// Stacked tasks come out newest first, and before any task of the heap.
  void stack(Task task);
  /// These come out oldest first, after the stacked ones. It takes time by the length of the stack.
  void line_up(Task task);
  /// These come out least bound first, and newest first among equals.
  void enqueue(Task task);
  /// The queue must not be empty.
  Task pop();

  /// Removes every other task, the most valuable first, up to `most` tasks or one chunk. Both halves then
  /// hold large and small subtrees, and good and poor bounds. Bounds of `below` and more stay.
  std::vector<Task> split(std::size_t most, double below);
  /// Drops the tasks whose bound is at least `cutoff`.
  void prune(double cutoff);
  /// Appends all tasks in an order that, when they are added again, keeps the stack as it is.
  void copy_to(std::vector<Task>& tasks) const;

  [[nodiscard]] bool empty() const { return heap_.empty() && stack_.empty(); }
  [[nodiscard]] std::size_t size() const { return heap_.size() + stack_.size(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  /// The least bound; infinity if there is no task.
  [[nodiscard]] double bound() const;

 private:
  struct Ranked {
    Task task;
    std::uint64_t arrival = 0;
  };
  static bool comes_later(const Ranked& a, const Ranked& b) {
    return a.task.bound() != b.task.bound() ? a.task.bound() > b.task.bound() : a.arrival < b.arrival;
  }
  Task pop_heap();

  std::vector<Task> stack_;
  std::vector<Ranked> heap_;
  std::uint64_t arrivals_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace coppice
