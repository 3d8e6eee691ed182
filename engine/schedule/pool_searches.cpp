// The pool's searches: how they and their tasks come in, are looked at, and go out.

#include <algorithm>
#include <utility>

#include "engine/schedule/pool_state.hpp"

namespace coppice {
namespace {

constexpr std::size_t most_tasks_per_theft = 256;
constexpr std::size_t most_searches_per_theft = 16;

}  // namespace

void Pool::open(SearchId id, std::shared_ptr<const SearchSpec> spec, std::shared_ptr<Search> search,
                const Charter& charter) {
  auto entry = std::make_unique<Entry>();
  entry->id = id;
  entry->spec = std::move(spec);
  entry->search = std::move(search);
  entry->charter = charter;
  if (entry->search->layering() != nullptr) entry->shelf.emplace();
  if (TurnSearch* turns = entry->search->in_turns()) entry->conductor.emplace(*turns, rank_ == 0);
  entry->explorers.resize(seats_.size());
  const std::scoped_lock lock(mutex_);
  has_separable_ |= charter.is_separable;
  entries_.emplace(id, std::move(entry));
}

Pool::Closed Pool::close(SearchId id) {
  std::unique_lock lock(mutex_);
  const auto entry = entries_.extract(id);
  lock.unlock();
  return {entry.mapped()->search->findings(), entry.mapped()->effort};
}

Search& Pool::search(SearchId id) const {
  const std::scoped_lock lock(mutex_);
  return *entries_.at(id)->search;
}

std::shared_ptr<const SearchSpec> Pool::spec(SearchId id) const {
  const std::scoped_lock lock(mutex_);
  return entries_.at(id)->spec;
}

Charter Pool::charter(SearchId id) const {
  const std::scoped_lock lock(mutex_);
  const Entry& entry = *entries_.at(id);
  return {entry.charter.is_separable, entry.charter.is_solo, entry.nodes_left()};
}

void Pool::add(SearchId id, std::vector<Task> tasks) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = *entries_.at(id);
  for (Task& task : tasks) queue(entry, std::move(task));
  update(entry);
  dispatch();
}

void Pool::add(SearchId id, const Effort& effort) {
  const std::scoped_lock lock(mutex_);
  entries_.at(id)->effort += effort;
}

/// None of a layered search, unless all of it can go.
std::optional<Pool::Loot> Pool::take_loot(Entry& entry) {
  Loot loot{entry.id, {}, {}};
  const bool goes_whole = entry.running == 0 && (entry.shelf ? entry.charter.is_solo : crowded_) &&
                          (entry.shelf ? entry.shelf->bytes() : entry.tasks.bytes()) <= chunk_bytes;
  if (!goes_whole) {
    if (entry.shelf) return {};
    loot.tasks = entry.tasks.split(most_tasks_per_theft, infinity);
  } else if (entry.shelf) {
    entry.shelf->copy_to(loot.tasks);
    loot.findings = entry.search->layering()->take_findings().value_or(entry.search->findings());
    entry.shelf.emplace();
    entry.solo = Entry::Solo::waits;
  } else {
    entry.tasks.copy_to(loot.tasks);
  }
  if (goes_whole) entry.tasks = {};
  update(entry);
  return loot;
}

std::vector<Pool::Loot> Pool::steal(bool is_idle) {
  const std::scoped_lock lock(mutex_);
  std::vector<Entry*> offered;
  for (const auto& [id, entry] : ready_) {
    if (entry->running == 0 && !entry->is_in_lockstep()) offered.push_back(entry);
  }
  if (!is_idle && (crowded_ || offered.size() < 2)) return {};
  if (offered.empty() && !crowded_) {
    for (const auto& [id, entry] : ready_) offered.push_back(entry);
  }
  const std::size_t takers = crowded_ ? ranks_ : 2;
  const std::size_t wanted =
      is_idle ? std::min((offered.size() + takers - 1) / takers, most_searches_per_theft) : 1;
  // Thieves that are busy take turns at the searches, so that all of them spread.
  if (!is_idle) std::ranges::rotate(offered, offered.begin() + static_cast<int>(thefts_++ % offered.size()));
  std::vector<Loot> loot;
  for (Entry* entry : offered) {
    if (loot.size() == wanted) break;
    if (std::optional<Loot> taken = take_loot(*entry)) loot.push_back(std::move(*taken));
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

bool Pool::could_take_turns() const {
  const std::scoped_lock lock(mutex_);
  return has_separable_ && !crowded_ && !halted_ && neediest() == nullptr;
}

void Pool::begin_layer(SearchId id) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = *entries_.at(id);
  if (entry.charter.is_solo) entry.solo = Entry::Solo::runs;
  issue_tickets(entry);
  update(entry);
  dispatch();
}

std::map<int, std::vector<Task>> Pool::take_outgoing(SearchId id) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = *entries_.at(id);
  if (!entry.has_outgoing()) return {};
  std::map<int, std::vector<Task>> outgoing;
  if (entry.shelf) outgoing = entry.shelf->take_outgoing();
  if (entry.conductor) outgoing[0] = entry.conductor->take_outgoing();
  update(entry);
  return outgoing;
}

void Pool::hold(SearchId id, const std::string& fault) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = *entries_.at(id);
  hold(entry, fault);
  update(entry);
  dispatch();
}

std::optional<std::string> Pool::hold_of(SearchId id) const {
  const std::scoped_lock lock(mutex_);
  const auto found = entries_.find(id);
  return found == entries_.end() ? std::nullopt : found->second->hold;
}

std::vector<SearchId> Pool::take_new_holds() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(new_holds_, {});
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

std::optional<double> Pool::bound_in_work(SearchId id) const {
  const std::scoped_lock lock(mutex_);
  const Entry& entry = *entries_.at(id);
  return entry.running > 0 && !entry.hold ? std::optional(entry.tasks.bound()) : std::nullopt;
}

std::size_t Pool::queued_tasks() const {
  const std::scoped_lock lock(mutex_);
  std::size_t count = 0;
  for (const auto& [id, entry] : ready_) count += entry->tasks.size();
  return count;
}

std::size_t Pool::capture_bytes() const {
  const std::scoped_lock lock(mutex_);
  std::size_t bytes = 0;
  for (const auto& [id, entry] : entries_) {
    bytes += (entry->tasks.size() + (entry->conductor ? entry->conductor->size() : 0)) * sizeof(Task);
    bytes += 2 * entry->search->result_bytes();  // one copy is captured, and one is sent
  }
  return bytes;
}

Frontier Pool::frontier(Entry& entry) {
  if (!entry.shelf) update(entry);
  Frontier frontier = entry.shelf
                          ? Frontier{entry.id, entry.shelf->size(), -infinity, entry.effort}
                          : Frontier{entry.id, entry.tasks.size() + static_cast<std::size_t>(entry.running),
                                     entry.tasks.bound(), entry.effort};
  frontier.effort.bytes = entry.shelf ? entry.shelf->bytes() : entry.tasks.bytes();
  frontier.result_bytes = entry.search->result_bytes();
  if (entry.conductor) {
    frontier.open += entry.conductor->size();
    frontier.bound = std::min(frontier.bound, entry.conductor->bound());
    frontier.effort.bytes += entry.conductor->bytes();
  }
  for (const auto& seat : seats_) {
    if (seat->entry != &entry) continue;
    frontier.bound = std::min(frontier.bound, seat->task.bound());
    frontier.effort += {seat->nodes_under_way(), hooks_.clock() - seat->since, 0};
  }
  return frontier;
}

Pool::Load Pool::load() {
  const std::scoped_lock lock(mutex_);
  Load load{nodes_, count_of(seats_) - count_of(idle_), {}};
  for (const auto& seat : seats_) load.nodes += seat->nodes_under_way();
  for (const auto& [id, entry] : entries_) load.frontiers.push_back(frontier(*entry));
  return load;
}

CapturedSearch Pool::capture(Entry& entry) {
  // The findings are read last: they must hold the incumbent that any missing task was pruned by.
  CapturedSearch part{frontier(entry), entry.search, entry.search->findings(), {}};
  part.frontier.effort.nodes = entry.effort.nodes;  // a slice under way will be explored again
  part.tasks.reserve(part.frontier.open);
  entry.shelf ? entry.shelf->copy_to(part.tasks) : entry.tasks.copy_to(part.tasks);
  if (entry.conductor) entry.conductor->copy_to(part.tasks);
  for (const auto& seat : seats_) {
    if (seat->entry == &entry && !entry.shelf) part.tasks.push_back(seat->task);
  }
  return part;
}

std::vector<CapturedSearch> Pool::capture() {
  const std::scoped_lock lock(mutex_);
  std::vector<CapturedSearch> captured;
  for (const auto& [id, entry] : entries_) {
    if (!entry->is_collected) captured.push_back(capture(*entry));
  }
  return captured;
}

std::vector<CapturedSearch> Pool::collect(const std::vector<SearchId>& ids) {
  const std::scoped_lock lock(mutex_);
  std::vector<CapturedSearch> captured;
  for (const SearchId id : ids) {
    const auto found = entries_.find(id);
    if (found == entries_.end()) continue;
    Entry& entry = *found->second;
    captured.push_back(capture(entry));
    entry.is_collected = true;
    entry.tasks = {};
    ready_.erase(id);
    if (entry.shelf) entry.shelf.emplace();
    entry.conductor.reset();
  }
  return captured;
}

}  // namespace coppice
