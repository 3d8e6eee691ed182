#include "engine/search/task_queue.hpp"

#include <algorithm>

namespace coppice {

void TaskQueue::stack(Task task) {
  bytes_ += task.footprint();
  stack_.push_back(std::move(task));
}

void TaskQueue::line_up(Task task) {
  bytes_ += task.footprint();
  stack_.insert(stack_.begin(), std::move(task));
}

void TaskQueue::enqueue(Task task) {
  bytes_ += task.footprint();
  heap_.push_back({std::move(task), arrivals_++});
  std::ranges::push_heap(heap_, [](const Ranked& a, const Ranked& b) { return comes_later(a, b); });
}

Task TaskQueue::pop() {
  if (stack_.empty()) return pop_heap();
  Task task = std::move(stack_.back());
  stack_.pop_back();
  bytes_ -= task.footprint();
  return task;
}

Task TaskQueue::pop_heap() {
  std::ranges::pop_heap(heap_, [](const Ranked& a, const Ranked& b) { return comes_later(a, b); });
  Task task = std::move(heap_.back().task);
  heap_.pop_back();
  bytes_ -= task.footprint();
  return task;
}

std::vector<Task> TaskQueue::split(std::size_t most, double below) {
  std::vector<Task> given;
  std::size_t bytes = 0;
  const auto has_room = [&] { return given.size() < most && bytes < chunk_bytes; };
  const auto give = [&](Task task) {
    bytes += task.bytes().size();
    given.push_back(std::move(task));
  };

  std::vector<Task> held;
  for (bool turn = true; !heap_.empty() && heap_.front().task.bound() < below && has_room(); turn = !turn) {
    turn ? give(pop_heap()) : held.push_back(pop_heap());
  }
  for (; !held.empty(); held.pop_back()) enqueue(std::move(held.back()));

  if (given.empty()) {
    for (std::size_t at = 0; at < stack_.size() && has_room(); at += 2) {
      if (stack_[at].bound() >= below) continue;
      bytes_ -= stack_[at].footprint();
      give(std::move(stack_[at]));
    }
    std::erase_if(stack_, [](const Task& task) { return !task; });
  }
  return given;
}

void TaskQueue::prune(double cutoff) {
  const auto drops = [&](const Task& task) {
    if (task.bound() >= cutoff) bytes_ -= task.footprint();
    return task.bound() >= cutoff;
  };
  std::erase_if(stack_, drops);
  if (std::erase_if(heap_, [&](const Ranked& entry) { return drops(entry.task); }) > 0) {
    std::ranges::make_heap(heap_, comes_later);
  }
}

void TaskQueue::copy_to(std::vector<Task>& tasks) const {
  for (const Ranked& entry : heap_) tasks.push_back(entry.task);
  tasks.insert(tasks.end(), stack_.begin(), stack_.end());
}

double TaskQueue::bound() const {
  double least = heap_.empty() ? infinity : heap_.front().task.bound();
  for (const Task& task : stack_) least = std::min(least, task.bound());
  return least;
}

}  // namespace coppice
