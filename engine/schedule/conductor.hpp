#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/search/task_queue.hpp"
#include "engine/search/turns.hpp"

namespace coppice {

/// All tasks of a search in turns (turns.hpp) but the turns themselves. On rank 0 it takes in outcomes and
/// issues turns; on the others it only holds outcomes until they are sent there.
///
/// Whatever it decides follows from the ledger and the outcomes so far, never from the order in which tasks
/// arrive or from the number of workers.
class Conductor {
 public:
  Conductor(TurnSearch& search, bool is_home);

  /// Takes any task of the search. Turns that can now be played go into the queue.
  void put(Task task, TaskQueue& playable);

  [[nodiscard]] bool has_outgoing() const { return !is_home_ && !outcomes_.empty(); }
  std::vector<Task> take_outgoing();

  [[nodiscard]] std::size_t size() const { return subtrees_.size() + outcomes_.size() + (ledger_ ? 1 : 0); }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  /// On rank 0 it also covers the turns that are elsewhere.
  [[nodiscard]] double bound() const;
  void copy_to(std::vector<Task>& tasks) const;

 private:
  struct Waiting {
    Task task;
    std::uint64_t serial = 0;
  };

  [[nodiscard]] auto comes_later() const;
  void push(Waiting waiting);
  Waiting pop();
  void take_in(const Task& task, turns::Ledger& ledger);
  void issue(turns::Ledger& ledger, TaskQueue& playable);
  std::vector<Task> take_bundle(std::size_t count);

  TurnSearch& search_;
  const bool is_home_;
  const bool is_best_first_;
  std::optional<turns::Ledger> ledger_;
  std::vector<Waiting> subtrees_;  ///< a heap
  std::map<std::uint64_t, Task> outcomes_;
  std::size_t bytes_ = 0;
};

}  // namespace coppice
