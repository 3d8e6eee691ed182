#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "engine/schedule/transport.hpp"
#include "engine/search/plan.hpp"
#include "engine/search/search.hpp"

namespace coppice {

/// The open tasks of a search, on one rank or summed over several.
struct Frontier {
  SearchId id = 0;
  std::uint64_t open = 0;
  double bound = infinity;
  Effort effort{};
  std::uint64_t result_bytes = 0;

  static auto fields(auto& self) {
    return std::tie(self.id, self.open, self.bound, self.effort, self.result_bytes);
  }
};

/// The terms on which a search runs.
struct Charter {
  bool is_separable = false;  ///< it is of one job among many, and can be held while the others go on
  bool is_solo = false;       ///< a layered search that lies on one rank at a time, and advances there
  std::uint64_t nodes = Slice::unlimited;  ///< after so many on one rank, it holds itself

  static auto fields(auto& self) { return std::tie(self.is_separable, self.is_solo, self.nodes); }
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
  /// All but the loop are called under the pool's lock, and must not call the pool.
  struct Hooks {
    std::function<void(int worker)> start;
    std::function<void()> notify;  ///< something happened that the steering thread should look at
    std::function<double()> clock;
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
    std::optional<Findings> findings;  ///< of a solo search, which moves as a whole
  };

  /// What a worker threw.
  struct Failure {
    std::string cause;
    bool is_of_memory = false;
  };

  struct Closed {
    Findings findings;
    Effort effort;
  };

  /// No slice runs longer than `slice_nodes`, and the pool halts itself after `node_limit`.
  Pool(const Transport& ranks, int workers, Hooks hooks, std::uint64_t slice_nodes, std::uint64_t node_limit);
  ~Pool();

  /// Returns the nodes explored.
  std::uint64_t explore(int worker);
  /// Returns whether the worker has a next task. If not, it is idle until Hooks::start names it.
  bool commit(int worker);

  void open(SearchId id, std::shared_ptr<const SearchSpec> spec, std::shared_ptr<Search> search,
            const Charter& charter);
  /// Forgets a drained search, and returns what this rank found.
  Closed close(SearchId id);
  [[nodiscard]] Search& search(SearchId id) const;
  [[nodiscard]] std::shared_ptr<const SearchSpec> spec(SearchId id) const;
  /// With the nodes that are left.
  [[nodiscard]] Charter charter(SearchId id) const;

  void add(SearchId id, std::vector<Task> tasks);
  void add(SearchId id, const Effort& effort);
  /// Half of the queue of each of a few searches, those without a worker first. A thief that is not idle gets
  /// one, and only if several wait here.
  std::vector<Loot> steal(bool is_idle);
  /// A few tasks with a bound under `below`, if there are more of those than the workers here can start on.
  std::vector<Task> steal_better(SearchId id, double below);
  /// Whether this rank should take on a job that waits elsewhere, although its workers are busy.
  [[nodiscard]] bool could_take_turns() const;
  void set_thieves_waiting(bool waiting);
  /// In a crowd a search has one worker at a time, and thieves get only searches that have none.
  void set_crowded(bool crowded);
  [[nodiscard]] bool is_crowded() const { return crowded_; }

  // A layered search keeps its segments on a shelf, and its shards are never stolen.
  /// Starts on the current layer. A solo search goes on to the later ones by itself.
  void begin_layer(SearchId id);
  /// By rank: segments for other ranks, or the outcomes of turns for rank 0.
  std::map<int, std::vector<Task>> take_outgoing(SearchId id);

  /// The search's workers stop, and it counts as drained although it keeps its tasks.
  void hold(SearchId id, const std::string& fault);
  /// None unless it is held; empty unless a fault was the cause.
  [[nodiscard]] std::optional<std::string> hold_of(SearchId id) const;
  std::vector<SearchId> take_new_holds();
  /// Takes the tasks out of these held searches, as far as this rank has them.
  std::vector<CapturedSearch> collect(const std::vector<SearchId>& ids);

  /// Whether no task of the search is queued, being explored or waiting to be sent.
  [[nodiscard]] bool drained(SearchId id) const;
  /// The searches that ran dry since the last call. They may have been refilled since.
  std::vector<SearchId> take_drained();
  /// The least bound in the queue, if a worker is at the search.
  [[nodiscard]] std::optional<double> bound_in_work(SearchId id) const;
  [[nodiscard]] std::size_t queued_tasks() const;
  /// What a snapshot needs for its pointers to the tasks.
  [[nodiscard]] std::size_t capture_bytes() const;
  [[nodiscard]] bool has_idle_worker() const;
  [[nodiscard]] bool all_workers_busy() const;
  [[nodiscard]] int workers() const { return count_of(seats_); }
  Load load();
  /// For each worker, how long it has had a task.
  [[nodiscard]] std::vector<double> seconds_worked() const;

  /// Asks the busy workers to commit what they have; flushed() tells when all did.
  void flush();
  /// Like flush(), but they get no more tasks.
  void halt();
  [[nodiscard]] bool flushed() const;
  std::vector<CapturedSearch> capture();

  void set_short_of_memory(bool is_short) { attention_.short_of_memory = is_short; }
  [[nodiscard]] bool reached_node_limit() const;
  /// The pool has then halted, and that worker's task is open again.
  [[nodiscard]] std::optional<Failure> failure() const;

 private:
  struct Entry;
  struct Seat;

  // These need the lock.
  void queue(Entry& entry, Task task) const;
  void update(Entry& entry);
  static void issue_tickets(Entry& entry);
  void hold(Entry& entry, const std::string& fault);
  void give_next_task(Seat& seat, Entry& last, Task kept);
  Entry* choose(Entry* last);
  [[nodiscard]] bool is_needy(const Entry& entry) const;
  [[nodiscard]] Entry* neediest() const;
  void make_way();
  void assign(Seat& seat, Entry& entry, Task task);
  void dispatch();
  void ask_to_commit();
  void halt_locked();
  std::optional<Loot> take_loot(Entry& entry);
  Frontier frontier(Entry& entry);
  CapturedSearch capture(Entry& entry);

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
  std::vector<SearchId> new_holds_;
  std::uint64_t nodes_ = 0;
  unsigned thefts_ = 0;
  int awaited_commits_ = 0;
  bool thieves_waiting_ = false;
  bool has_separable_ = false;
  bool crowded_ = false;  ///< only the steering thread writes it
  bool halted_ = false;
  std::optional<Failure> failure_;
};

}  // namespace coppice
