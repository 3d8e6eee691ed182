#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "engine/schedule/shelf.hpp"
#include "engine/schedule/task_queue.hpp"
#include "engine/schedule/transport.hpp"
#include "engine/search/plan.hpp"
#include "engine/search/search.hpp"

namespace coppice {

/// The open tasks of a search, on one rank or summed over several.
struct Frontier {
  SearchId id = 0;
  std::uint64_t open = 0;
  double bound = infinity;

  static auto fields(auto& self) { return std::tie(self.id, self.open, self.bound); }
};

/// One rank's part of a search at one instant. A task that is being explored counts as open.
struct CapturedSearch {
  Frontier frontier;
  std::shared_ptr<const Search> search;
  Findings findings;
  std::vector<Task> tasks;
};

/// The tasks and the workers of one rank, for any number of searches.
///
/// An idle worker and a thief from another rank are served alike: from the queues if those hold something,
/// and otherwise by the hunger flag, which makes the busy workers hand over their open subtrees.
///
/// The pool owns no thread. It gives a worker a task and calls Hooks::start; whoever drives that worker
/// then alternates explore() and commit(). All other members belong to the rank's one steering thread.
class Pool {
 public:
  /// The first two are called under the pool's lock, and must not call the pool.
  struct Hooks {
    std::function<void(int worker)> start;
    std::function<void()> notify;  ///< something happened that the steering thread should look at
    ParallelLoop loop = nullptr;
  };

  struct Load {
    std::uint64_t nodes = 0;  ///< in this sitting, with those not yet committed
    int busy = 0;
    std::vector<Frontier> frontiers;
  };

  struct Loot {
    SearchId id = 0;
    std::vector<Task> tasks;
  };

  /// No slice runs longer than `slice_nodes`, and the pool halts itself after `node_limit`.
  Pool(const Transport& ranks, int workers, Hooks hooks, std::uint64_t slice_nodes, std::uint64_t node_limit);
  ~Pool();

  /// Returns the nodes explored.
  std::uint64_t explore(int worker);
  /// Returns whether the worker has a next task. If not, it is idle until Hooks::start names it.
  bool commit(int worker);

  void open(SearchId id, std::shared_ptr<const SearchSpec> spec, std::shared_ptr<Search> search);
  /// Forgets a drained search, and returns what this rank found.
  Findings close(SearchId id);
  [[nodiscard]] Search& search(SearchId id) const;
  [[nodiscard]] std::shared_ptr<const SearchSpec> spec(SearchId id) const;

  void add(SearchId id, std::vector<Task> tasks);
  /// Half of the queue of each of the first few searches that have one.
  std::vector<Loot> steal();
  /// A few tasks with a bound under `below`, if there are more of those than the workers here can start on.
  std::vector<Task> steal_better(SearchId id, double below);
  void set_thieves_waiting(bool waiting);

  // A layered search keeps its segments on a shelf, and its shards are never stolen.
  void begin_layer(SearchId id, std::uint32_t layer);
  /// The segments for other ranks, by rank.
  std::map<int, std::vector<Task>> take_outgoing(SearchId id);

  /// Whether no task of the search is queued, being explored or waiting to be sent.
  [[nodiscard]] bool drained(SearchId id) const;
  /// The searches that ran dry since the last call. They may have been refilled since.
  std::vector<SearchId> take_drained();
  /// The least bound in the queue.
  [[nodiscard]] double queued_bound(SearchId id) const;
  [[nodiscard]] std::size_t queued_tasks() const;
  [[nodiscard]] bool has_idle_worker() const;
  [[nodiscard]] bool all_workers_busy() const;
  [[nodiscard]] int workers() const { return count_of(seats_); }
  Load load();

  /// Asks the busy workers to commit what they have; flushed() tells when all did.
  void flush();
  /// Like flush(), but they get no more tasks.
  void halt();
  [[nodiscard]] bool flushed() const;
  std::vector<CapturedSearch> capture();

  void set_short_of_memory(bool is_short) { attention_.short_of_memory = is_short; }
  [[nodiscard]] bool reached_node_limit() const;
  /// What a worker threw. The pool has then halted, and that worker's task is open again.
  [[nodiscard]] std::optional<std::string> failure() const;

 private:
  struct Entry;
  struct Seat;

  // These need the lock.
  void queue(Entry& entry, Task task) const;
  void update(Entry& entry);
  Entry* choose(Entry* last);
  void assign(Seat& seat, Entry& entry, Task task);
  void dispatch();
  void ask_to_commit();
  void halt_locked();
  Frontier frontier(Entry& entry);

  Attention attention_;
  const int rank_;
  const int ranks_;
  const Hooks hooks_;
  const std::uint64_t slice_nodes_;
  const std::uint64_t node_limit_;
  std::vector<std::unique_ptr<Seat>> seats_;

  mutable std::mutex mutex_;  // guards all below, and what a seat is assigned
  std::map<SearchId, std::unique_ptr<Entry>> entries_;
  std::map<SearchId, Entry*> ready_;  ///< the searches with queued tasks
  std::vector<int> idle_;
  std::vector<SearchId> drained_;
  std::uint64_t nodes_ = 0;
  int awaited_commits_ = 0;
  bool thieves_waiting_ = false;
  bool halted_ = false;
  std::optional<std::string> failure_;
};

}  // namespace coppice
