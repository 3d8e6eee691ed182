// The pool's workers: which task each gets, and how its slice is committed.

#include <algorithm>
#include <exception>
#include <new>
#include <utility>

#include "engine/base/memory_fence.hpp"
#include "engine/schedule/pool_state.hpp"

namespace coppice {
namespace {

/// Seconds. A search makes way for another when it has had twice as much time, and this much more.
constexpr double least_turn = 0.05;

bool useless(const Task& task, double cutoff) { return task.bound() >= cutoff; }

}  // namespace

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
    const MemoryFence fence(true);
    if (!explorer) explorer = seat.entry->search->make_explorer();
    explorer->explore(seat.task.bytes(), seat.slice);
  } catch (const std::bad_alloc&) {
    explorer.reset();
    seat.failure = {{}, true};
  } catch (const std::exception& error) {
    explorer.reset();
    seat.failure = {error.what(), false};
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
  const double seconds = hooks_.clock() - seat.since;
  seat.worked += seconds;
  entry.effort.seconds += seconds;
  if (std::optional<Failure> failure = std::exchange(seat.failure, {})) {
    entry.shelf ? entry.tasks.stack(std::move(explored)) : queue(entry, std::move(explored));
    if (entry.charter.is_separable && !failure->is_of_memory) {
      hold(entry, failure->cause);
    } else {
      failure_ = std::move(failure);
    }
  } else {
    entry.explorers[worker]->commit(seat.slice.nodes());
    nodes_ += seat.slice.nodes();
    entry.effort.nodes += seat.slice.nodes();
    for (Task& task : seat.slice.handed_over()) queue(entry, std::move(task));
    kept = std::move(seat.slice.kept());
    if (entry.shelf) consumed = entry.shelf->remove_inputs(explored);
  }
  bool eventful = thieves_waiting_ || entry.has_outgoing();
  if (std::exchange(seat.commit_awaited, false)) eventful |= --awaited_commits_ == 0;
  if (failure_ || nodes_ >= node_limit_) halt_locked();

  give_next_task(seat, entry, std::move(kept));
  if (seat.entry == nullptr) idle_.push_back(worker);
  dispatch();
  if (eventful || seat.entry == nullptr || !drained_.empty() || !new_holds_.empty()) hooks_.notify();
  return seat.entry != nullptr;
}

void Pool::give_next_task(Seat& seat, Entry& last, Task kept) {
  const bool is_leaving = std::exchange(seat.is_leaving, false);
  const bool may_stay = !halted_ && !is_leaving && !last.hold && last.nodes_left() > 0;
  if (kept && may_stay && !useless(kept, last.search->cutoff())) {
    assign(seat, last, std::move(kept));
  } else if (kept) {
    queue(last, std::move(kept));
  }
  update(last);
  if (seat.entry != nullptr) return;
  Entry* next = is_leaving ? neediest() : nullptr;
  if (next == nullptr) next = choose(&last);
  if (next == nullptr) return;
  assign(seat, *next, next->tasks.pop());
  update(*next);
}

void Pool::queue(Entry& entry, Task task) const {
  if (entry.shelf) {
    return entry.charter.is_solo ? entry.shelf->put(std::move(task), 0, 1)
                                 : entry.shelf->put(std::move(task), rank_, ranks_);
  }
  if (entry.conductor) return entry.conductor->put(std::move(task), entry.tasks);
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
  while (entry.solo == Entry::Solo::runs && entry.running == 0 && entry.tasks.empty() && !entry.hold) {
    if (entry.search->layering()->advance()) {
      issue_tickets(entry);
    } else {
      entry.solo = Entry::Solo::has_ended;
    }
  }
  if (entry.nodes_left() == 0 && !entry.tasks.empty()) hold(entry, {});
  if (!entry.tasks.empty() && !entry.hold) {
    ready_.try_emplace(entry.id, &entry);
    return;
  }
  ready_.erase(entry.id);
  if (entry.is_drained()) drained_.push_back(entry.id);
}

void Pool::issue_tickets(Entry& entry) {
  if (!entry.shelf) return;
  for (Task& ticket : entry.shelf->tickets(entry.search->layering()->shape().layer))
    entry.tasks.stack(std::move(ticket));
}

void Pool::hold(Entry& entry, const std::string& fault) {
  if (entry.hold) return;
  entry.hold = fault;
  new_holds_.push_back(entry.id);
  for (const auto& seat : seats_) {
    if (seat->entry == &entry) seat->slice.ask(Attention::stop);
  }
}

/// Searches that nobody works on come first, so small ones run side by side and a lone one gets everybody.
/// Otherwise a worker stays with its last search, whose data it has at hand.
Pool::Entry* Pool::choose(Entry* last) {
  if (halted_ || ready_.empty()) return nullptr;
  const bool can_stay = last != nullptr && !last->tasks.empty() && !last->hold;
  if (can_stay && last->running == 0) return last;
  Entry* least_served = can_stay ? last : ready_.begin()->second;
  for (const auto& [id, entry] : ready_) {
    if (entry->running == 0) return entry;
    if (entry->running < least_served->running) least_served = entry;
  }
  return crowded_ ? nullptr : least_served;
}

/// In a crowd, searches wait for their turn, unless other ranks would wait with them.
bool Pool::is_needy(const Entry& entry) const {
  return entry.running == 0 && entry.charter.is_separable && (!crowded_ || entry.is_in_lockstep());
}

Pool::Entry* Pool::neediest() const {
  Entry* found = nullptr;
  for (const auto& [id, entry] : ready_) {
    if (is_needy(*entry) && (found == nullptr || entry->effort.seconds < found->effort.seconds))
      found = entry;
  }
  return halted_ ? nullptr : found;
}

/// So that one job of a batch cannot keep another from starting. Turns double in length, and so are few.
void Pool::make_way() {
  const Entry* needy = has_separable_ && idle_.empty() ? neediest() : nullptr;
  if (needy == nullptr) return;
  if (std::ranges::count_if(seats_, [](const auto& seat) { return seat->is_leaving; }) >=
      std::ranges::count_if(ready_, [&](const auto& ready) { return is_needy(*ready.second); })) {
    return;
  }
  const double now = hooks_.clock();
  double most = 2 * needy->effort.seconds + least_turn;
  Seat* chosen = nullptr;
  for (const auto& seat : seats_) {
    if (seat->is_leaving) continue;
    const Entry& entry = *seat->entry;
    const double served = entry.running > 1 ? infinity : entry.effort.seconds + now - seat->since;
    if (served > most) std::tie(most, chosen) = std::pair(served, seat.get());
  }
  if (chosen == nullptr) return;
  chosen->is_leaving = true;
  chosen->slice.ask(Attention::leave);
}

void Pool::assign(Seat& seat, Entry& entry, Task task) {
  const std::uint64_t share =
      std::min((node_limit_ - nodes_) / seats_.size(), entry.nodes_left() / (crowded_ ? 1 : seats_.size()));
  seat.slice.open(task.bound(), std::clamp<std::uint64_t>(share, 1, slice_nodes_), entry.search->grain());
  if (entry.shelf) seat.slice.inputs() = entry.shelf->inputs(task);
  seat.entry = &entry;
  seat.task = std::move(task);
  seat.since = hooks_.clock();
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
  make_way();
  const bool hungry = !crowded_ && ready_.empty() && (thieves_waiting_ || !idle_.empty());
  if (hungry != ((attention_.word & Attention::hunger) != 0)) attention_.word ^= Attention::hunger;
}

void Pool::set_thieves_waiting(bool waiting) {
  const std::scoped_lock lock(mutex_);
  thieves_waiting_ = waiting;
  dispatch();
}

void Pool::set_crowded(bool crowded) {
  const std::scoped_lock lock(mutex_);
  crowded_ = crowded;
  dispatch();
}

bool Pool::all_workers_busy() const {
  const std::scoped_lock lock(mutex_);
  return idle_.empty();
}

bool Pool::has_idle_worker() const {
  const std::scoped_lock lock(mutex_);
  return !idle_.empty() && !halted_;
}

std::vector<double> Pool::seconds_worked() const {
  const std::scoped_lock lock(mutex_);
  std::vector<double> worked;
  worked.reserve(seats_.size());
  for (const auto& seat : seats_)
    worked.push_back(seat->worked + (seat->entry != nullptr ? hooks_.clock() - seat->since : 0));
  return worked;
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

bool Pool::reached_node_limit() const {
  const std::scoped_lock lock(mutex_);
  return nodes_ >= node_limit_;
}

std::optional<Pool::Failure> Pool::failure() const {
  const std::scoped_lock lock(mutex_);
  return failure_;
}

}  // namespace coppice
