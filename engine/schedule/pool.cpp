#include "engine/schedule/pool.hpp"

#include <algorithm>
#include <exception>
#include <new>
#include <utility>

namespace coppice {
namespace {

constexpr std::size_t most_tasks_per_theft = 256;
constexpr std::size_t most_searches_per_theft = 16;

bool useless(const Task& task, double cutoff) { return task.bound() >= cutoff; }

}  // namespace

struct Pool::Entry {
  SearchId id = 0;
  std::shared_ptr<const SearchSpec> spec;
  std::shared_ptr<Search> search;
  std::vector<std::unique_ptr<Explorer>> explorers;  ///< one per worker, made on first use
  TaskQueue tasks;
  std::optional<Shelf> shelf;  ///< of a layered search, whose tasks are only tickets for shards
  double pruned_at = infinity;
  int running = 0;

  [[nodiscard]] bool is_drained() const {
    return running == 0 && tasks.empty() && !(shelf && shelf->has_outgoing());
  }
};

struct alignas(64) Pool::Seat {
  Seat(const Attention& attention, ParallelLoop loop) : slice(attention, loop) {}

  Slice slice;
  Entry* entry = nullptr;  ///< null while idle
  Task task;
  bool commit_awaited = false;
  std::optional<std::string> failure;
};

Pool::Pool(const Transport& ranks, int workers, Hooks hooks, std::uint64_t slice_nodes,
           std::uint64_t node_limit)
    : rank_(ranks.rank()),
      ranks_(ranks.size()),
      hooks_(std::move(hooks)),
      slice_nodes_(slice_nodes),
      node_limit_(node_limit) {
  for (int worker = 0; worker < workers; ++worker) {
    seats_.push_back(std::make_unique<Seat>(attention_, hooks_.loop));
    idle_.push_back(workers - 1 - worker);
  }
}

Pool::~Pool() = default;

std::uint64_t Pool::explore(int worker) {
  Seat& seat = *seats_[worker];
  std::unique_ptr<Explorer>& explorer = seat.entry->explorers[worker];
  try {
    if (!explorer) explorer = seat.entry->search->make_explorer();
    explorer->explore(seat.task.bytes(), seat.slice);
  } catch (const std::bad_alloc&) {
    explorer.reset();
    seat.failure = "out of memory";
  } catch (const std::exception& error) {
    explorer.reset();
    seat.failure = error.what();
  }
  return seat.slice.nodes();
}

bool Pool::commit(int worker) {
  Seat& seat = *seats_[worker];
  std::vector<Task> consumed;  // freed after the lock is released
  const std::scoped_lock lock(mutex_);
  Entry& entry = *std::exchange(seat.entry, nullptr);
  Task explored = std::move(seat.task);
  Task kept;
  --entry.running;
  if (seat.failure) {
    failure_ = std::exchange(seat.failure, {});
    entry.shelf ? entry.tasks.stack(std::move(explored)) : queue(entry, std::move(explored));
  } else {
    entry.explorers[worker]->commit(seat.slice.nodes());
    nodes_ += seat.slice.nodes();
    for (Task& task : seat.slice.handed_over()) queue(entry, std::move(task));
    kept = std::move(seat.slice.kept());
    if (entry.shelf) consumed = entry.shelf->remove_inputs(explored);
  }
  bool eventful = thieves_waiting_ || (entry.shelf && entry.shelf->has_outgoing());
  if (std::exchange(seat.commit_awaited, false)) eventful |= --awaited_commits_ == 0;
  if (failure_ || nodes_ >= node_limit_) halt_locked();

  if (kept && !halted_ && !useless(kept, entry.search->cutoff())) {
    assign(seat, entry, std::move(kept));
  } else if (kept) {
    queue(entry, std::move(kept));
  }
  update(entry);
  if (Entry* next = seat.entry == nullptr ? choose(&entry) : nullptr) {
    assign(seat, *next, next->tasks.pop());
    update(*next);
  }
  if (seat.entry == nullptr) idle_.push_back(worker);
  dispatch();
  if (eventful || seat.entry == nullptr || !drained_.empty()) hooks_.notify();
  return seat.entry != nullptr;
}

void Pool::queue(Entry& entry, Task task) const {
  if (entry.shelf) return entry.shelf->put(std::move(task), rank_, ranks_);
  if (useless(task, entry.search->cutoff())) return;
  if (entry.search->order() == Order::depth_first || attention_.short_of_memory) {
    entry.tasks.stack(std::move(task));
  } else {
    entry.tasks.enqueue(std::move(task));
  }
}

/// Follows a change of the entry's queue, of its running tasks or of its cutoff.
void Pool::update(Entry& entry) {
  if (const double cutoff = entry.search->cutoff(); cutoff < entry.pruned_at) {
    entry.tasks.prune(cutoff);
    entry.pruned_at = cutoff;
  }
  if (!entry.tasks.empty()) {
    ready_.try_emplace(entry.id, &entry);
    return;
  }
  ready_.erase(entry.id);
  if (entry.is_drained()) drained_.push_back(entry.id);
}

/// Searches that nobody works on come first, so small ones run side by side and a lone one gets everybody.
/// Otherwise a worker stays with its last search, whose data it has at hand.
Pool::Entry* Pool::choose(Entry* last) {
  if (halted_ || ready_.empty()) return nullptr;
  const bool can_stay = last != nullptr && !last->tasks.empty();
  if (can_stay && last->running == 0) return last;
  Entry* least_served = can_stay ? last : ready_.begin()->second;
  for (const auto& [id, entry] : ready_) {
    if (entry->running == 0) return entry;
    if (entry->running < least_served->running) least_served = entry;
  }
  return least_served;
}

void Pool::assign(Seat& seat, Entry& entry, Task task) {
  const std::uint64_t share = (node_limit_ - nodes_) / seats_.size();
  seat.slice.open(task.bound(), std::clamp<std::uint64_t>(share, 1, slice_nodes_), entry.search->grain());
  if (entry.shelf) seat.slice.inputs() = entry.shelf->inputs(task);
  seat.entry = &entry;
  seat.task = std::move(task);
  ++entry.running;
}

void Pool::dispatch() {
  while (Entry* entry = idle_.empty() ? nullptr : choose(nullptr)) {
    const int worker = idle_.back();
    idle_.pop_back();
    assign(*seats_[worker], *entry, entry->tasks.pop());
    update(*entry);
    hooks_.start(worker);
  }
  const bool hungry = ready_.empty() && (thieves_waiting_ || !idle_.empty());
  if (hungry != ((attention_.word & Attention::hunger) != 0)) attention_.word ^= Attention::hunger;
}

void Pool::open(SearchId id, std::shared_ptr<const SearchSpec> spec, std::shared_ptr<Search> search) {
  auto entry = std::make_unique<Entry>();
  entry->id = id;
  entry->spec = std::move(spec);
  entry->search = std::move(search);
  if (entry->search->layering() != nullptr) entry->shelf.emplace();
  entry->explorers.resize(seats_.size());
  const std::scoped_lock lock(mutex_);
  entries_.emplace(id, std::move(entry));
}

Findings Pool::close(SearchId id) {
  std::unique_lock lock(mutex_);
  const auto entry = entries_.extract(id);
  lock.unlock();
  return entry.mapped()->search->findings();
}

Search& Pool::search(SearchId id) const {
  const std::scoped_lock lock(mutex_);
  return *entries_.at(id)->search;
}

std::shared_ptr<const SearchSpec> Pool::spec(SearchId id) const {
  const std::scoped_lock lock(mutex_);
  return entries_.at(id)->spec;
}

void Pool::add(SearchId id, std::vector<Task> tasks) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = *entries_.at(id);
  for (Task& task : tasks) queue(entry, std::move(task));
  update(entry);
  dispatch();
}

std::vector<Pool::Loot> Pool::steal() {
  const std::scoped_lock lock(mutex_);
  std::vector<Loot> loot;
  const std::size_t searches = std::min((ready_.size() + 1) / 2, most_searches_per_theft);
  for (auto next = ready_.begin(); loot.size() < searches && next != ready_.end();) {
    Entry& entry = *(next++)->second;
    if (entry.shelf) continue;
    loot.push_back({entry.id, entry.tasks.split(most_tasks_per_theft, infinity)});
    update(entry);
  }
  dispatch();
  return loot;
}

std::vector<Task> Pool::steal_better(SearchId id, double below) {
  const std::scoped_lock lock(mutex_);
  const auto found = ready_.find(id);
  if (found == ready_.end()) return {};
  Entry& entry = *found->second;
  std::vector<Task> tasks = entry.tasks.split(most_tasks_per_theft / 4, below);
  if (tasks.size() <= seats_.size()) {
    for (Task& task : std::exchange(tasks, {})) queue(entry, std::move(task));
  }
  update(entry);
  return tasks;
}

void Pool::begin_layer(SearchId id, std::uint32_t layer) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = *entries_.at(id);
  for (Task& ticket : entry.shelf ? entry.shelf->tickets(layer) : std::vector<Task>())
    entry.tasks.stack(std::move(ticket));
  update(entry);
  dispatch();
}

std::map<int, std::vector<Task>> Pool::take_outgoing(SearchId id) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = *entries_.at(id);
  if (!entry.shelf || !entry.shelf->has_outgoing()) return {};
  std::map<int, std::vector<Task>> outgoing = entry.shelf->take_outgoing();
  update(entry);
  return outgoing;
}

void Pool::set_thieves_waiting(bool waiting) {
  const std::scoped_lock lock(mutex_);
  thieves_waiting_ = waiting;
  dispatch();
}

bool Pool::drained(SearchId id) const {
  const std::scoped_lock lock(mutex_);
  const auto found = entries_.find(id);
  return found != entries_.end() && found->second->is_drained();
}

std::vector<SearchId> Pool::take_drained() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(drained_, {});
}

double Pool::queued_bound(SearchId id) const {
  const std::scoped_lock lock(mutex_);
  return entries_.at(id)->tasks.bound();
}

std::size_t Pool::queued_tasks() const {
  const std::scoped_lock lock(mutex_);
  std::size_t count = 0;
  for (const auto& [id, entry] : ready_) count += entry->tasks.size();
  return count;
}

bool Pool::all_workers_busy() const {
  const std::scoped_lock lock(mutex_);
  return idle_.empty();
}

bool Pool::has_idle_worker() const {
  const std::scoped_lock lock(mutex_);
  return !idle_.empty() && !halted_;
}

Frontier Pool::frontier(Entry& entry) {
  if (entry.shelf) return {entry.id, entry.shelf->size(), -infinity};
  update(entry);
  Frontier frontier{entry.id, entry.tasks.size() + static_cast<std::size_t>(entry.running),
                    entry.tasks.bound()};
  for (const auto& seat : seats_) {
    if (seat->entry == &entry) frontier.bound = std::min(frontier.bound, seat->task.bound());
  }
  return frontier;
}

Pool::Load Pool::load() {
  const std::scoped_lock lock(mutex_);
  Load load{nodes_, count_of(seats_) - count_of(idle_), {}};
  for (const auto& seat : seats_) load.nodes += seat->entry != nullptr ? seat->slice.nodes() : 0;
  for (const auto& [id, entry] : entries_) load.frontiers.push_back(frontier(*entry));
  return load;
}

void Pool::ask_to_commit() {
  attention_.word += Attention::save;
  awaited_commits_ = count_of(seats_) - count_of(idle_);
  for (const auto& seat : seats_) seat->commit_awaited = seat->entry != nullptr;
}

void Pool::flush() {
  const std::scoped_lock lock(mutex_);
  ask_to_commit();
}

void Pool::halt_locked() {
  halted_ = true;
  attention_.word |= Attention::stop;
}

void Pool::halt() {
  const std::scoped_lock lock(mutex_);
  halt_locked();
  ask_to_commit();
}

bool Pool::flushed() const {
  const std::scoped_lock lock(mutex_);
  return awaited_commits_ == 0;
}

std::vector<CapturedSearch> Pool::capture() {
  const std::scoped_lock lock(mutex_);
  std::vector<CapturedSearch> captured;
  for (const auto& [id, entry] : entries_) {
    // The findings are read last: they must hold the incumbent that any missing task was pruned by.
    CapturedSearch part{frontier(*entry), entry->search, entry->search->findings(), {}};
    part.tasks.reserve(part.frontier.open);
    entry->shelf ? entry->shelf->copy_to(part.tasks) : entry->tasks.copy_to(part.tasks);
    for (const auto& seat : seats_) {
      if (seat->entry == entry.get() && !entry->shelf) part.tasks.push_back(seat->task);
    }
    captured.push_back(std::move(part));
  }
  return captured;
}

bool Pool::reached_node_limit() const {
  const std::scoped_lock lock(mutex_);
  return nodes_ >= node_limit_;
}

std::optional<std::string> Pool::failure() const {
  const std::scoped_lock lock(mutex_);
  return failure_;
}

}  // namespace coppice
