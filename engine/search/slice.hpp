#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "engine/search/task.hpp"

namespace coppice {

/// What the scheduler wants from the workers of a rank, in one word that they poll.
struct alignas(64) Attention {
  static constexpr std::uint32_t hunger = 1;  ///< somebody has nothing to do
  static constexpr std::uint32_t stop = 2;
  static constexpr std::uint32_t leave = 4;  ///< another search is to have this worker
  static constexpr std::uint32_t save = 8;   ///< the bits from here up count the snapshots asked for

  std::atomic<std::uint32_t> word{0};
  std::atomic<bool> short_of_memory{false};
};

/// Runs body(0) to body(count - 1) in any order, and returns when all have ended.
using ParallelLoop = void (*)(int count, const std::function<void(int)>& body);

/// One worker's spell at one task. The scheduler opens it, the worker fills it, and the scheduler then
/// commits all of it or, if the worker threw, none of it.
class Slice {
 public:
  static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

  Slice(const Attention& attention, ParallelLoop loop) : attention_(attention), loop_(loop) {}

  /// `allowance` is the most nodes that the worker should explore, and `grain` the fewest that are worth a
  /// hand-over.
  void open(double bound, std::uint64_t allowance, std::uint64_t grain) {
    asked_.store(0, std::memory_order_relaxed);
    heeded_ = ~std::uint32_t{0};
    memory_ = {};
    calm_ = word() & ~(Attention::hunger | Attention::stop);
    bound_ = bound;
    allowance_ = allowance;
    grain_ = grain;
    give_up();
  }

  /// Forgets the nodes and the subtrees so far.
  void give_up() {
    nodes_.store(0, std::memory_order_relaxed);
    handed_over_.clear();
    kept_ = {};
  }

  /// From now on the slice is a turn (turns.hpp). It yields by counted work, and heeds nothing but a stop.
  void begin_turn(double work_per_node, ByteView memory) {
    heeded_ = Attention::stop;
    calm_ = 0;
    work_per_node_ = work_per_node;
    other_work_ = 0;
    memory_ = memory;
  }
  /// For each subtree of a turn. `limit` is for the work of the whole turn.
  void enter(double bound, double limit) {
    bound_ = bound;
    work_limit_ = limit;
    count_work(0);
  }
  [[nodiscard]] bool is_turn() const { return heeded_ == Attention::stop; }
  [[nodiscard]] ByteView memory() const { return memory_; }
  /// A unit is about a nanosecond. It must be reckoned from sizes and counts, never read from a clock.
  void count_work(double units) {
    if (!is_turn()) return;
    other_work_ += units;
    allowance_ = static_cast<std::uint64_t>(std::max(work_limit_ - other_work_, 0.0) / work_per_node_);
    if (work() < work_limit_) allowance_ = std::max(allowance_, nodes()) + 1;
  }
  [[nodiscard]] double work() const { return other_work_ + work_per_node_ * static_cast<double>(nodes()); }

  /// Raises a bit of the attention word for this slice alone. Safe from any thread.
  void ask(std::uint32_t bit) { asked_ |= bit; }

  void count_nodes(std::uint64_t more) { nodes_.store(nodes() + more, std::memory_order_relaxed); }
  /// Safe from any thread.
  [[nodiscard]] std::uint64_t nodes() const { return nodes_.load(std::memory_order_relaxed); }
  [[nodiscard]] double bound() const { return bound_; }

  [[nodiscard]] bool should_yield() const {
    const std::uint32_t now = word();
    if (now == calm_) [[likely]] {
      return nodes() >= allowance_;
    }
    return (now & Attention::stop) != 0 || nodes() >= std::min(grain_, allowance_);
  }
  [[nodiscard]] bool must_yield() const {
    return (word() & ~Attention::hunger) != calm_ || nodes() >= allowance_;
  }
  [[nodiscard]] bool stopping() const { return (word() & Attention::stop) != 0; }
  [[nodiscard]] bool short_of_memory() const {
    return !is_turn() && attention_.short_of_memory.load(std::memory_order_relaxed);
  }

  void hand_over(ByteView task, double bound) { handed_over_.emplace_back(task, std::max(bound, bound_)); }
  void keep(ByteView task, double bound) {
    if (kept_) handed_over_.push_back(std::move(kept_));
    kept_ = Task(task, std::max(bound, bound_));
  }
  std::vector<Task>& handed_over() { return handed_over_; }
  Task& kept() { return kept_; }
  /// In a layered search: the segments of the shard.
  std::span<const Task>& inputs() { return inputs_; }

  void parallel_for(int count, const std::function<void(int)>& body) const { loop_(count, body); }

 private:
  [[nodiscard]] std::uint32_t word() const {
    return (attention_.word.load(std::memory_order_relaxed) | asked_.load(std::memory_order_relaxed)) &
           heeded_;
  }

  const Attention& attention_;
  ParallelLoop loop_;
  std::uint32_t calm_ = 0;  ///< the attention word when nothing is wanted from this slice
  std::uint32_t heeded_ = ~std::uint32_t{0};
  double bound_ = -infinity;
  std::uint64_t allowance_ = unlimited;
  std::uint64_t grain_ = 1;
  std::atomic<std::uint32_t> asked_{0};
  std::atomic<std::uint64_t> nodes_{0};
  std::vector<Task> handed_over_;
  Task kept_;
  std::span<const Task> inputs_;
  double work_per_node_ = 1;
  double other_work_ = 0;
  double work_limit_ = 0;
  ByteView memory_;
};

}  // namespace coppice
