#include "engine/schedule/conductor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace coppice {
namespace {

// Work, in the units of Slice::count_work. A change of any of these changes every deterministic tree.
constexpr double second = 1e9;
constexpr double shortest_turn = 2e-4 * second;
constexpr double longest_turn = 0.25 * second;
/// A turn is long enough to pay for a new worker, and for copies of its bytes.
constexpr double turn_per_setup = 10;
constexpr double turn_per_byte = 100;
constexpr double most_beyond_setup = 2 * second;  ///< a stop loses the turns under way
/// The turns that are out know nothing of each other. Together they are at most this share of the work so
/// far.
constexpr double blind_share = 0.25;
constexpr double hurried_share = 0.125;
constexpr std::uint64_t largest_bundle = 4096;

/// How many turns may be out: enough for two workers at first, for 30 after a minute of work, and for 1,000
/// after a day.
std::size_t width_after(double work) {
  return static_cast<std::size_t>(std::clamp(4 * std::sqrt(work / second), 4.0, 4096.0));
}

}  // namespace

Conductor::Conductor(TurnSearch& search, bool is_home)
    : search_(search), is_home_(is_home), is_best_first_(search.tree().order() == Order::best_first) {}

auto Conductor::comes_later() const {
  return [by_bound = is_best_first_](const Waiting& a, const Waiting& b) {
    return by_bound && a.task.bound() != b.task.bound() ? a.task.bound() > b.task.bound()
                                                        : a.serial < b.serial;
  };
}

void Conductor::push(Waiting waiting) {
  bytes_ += waiting.task.footprint();
  subtrees_.push_back(std::move(waiting));
  std::ranges::push_heap(subtrees_, comes_later());
}

Conductor::Waiting Conductor::pop() {
  std::ranges::pop_heap(subtrees_, comes_later());
  Waiting waiting = std::move(subtrees_.back());
  subtrees_.pop_back();
  bytes_ -= waiting.task.footprint();
  return waiting;
}

void Conductor::put(Task task, TaskQueue& playable) {
  const turns::Kind kind = turns::kind_of(task.bytes());
  if (kind == turns::Kind::turn) return playable.line_up(std::move(task));
  if (kind == turns::Kind::ledger) {
    ledger_ = turns::read_task<turns::Ledger>(task.bytes());
  } else {
    std::uint64_t number = 0;
    Decoder{task.bytes().subspan(1)}(number);
    kind == turns::Kind::subtree ? push({std::move(task), number})
                                 : void(outcomes_[number] = std::move(task));
  }
  if (!ledger_ || subtrees_.size() < ledger_->subtrees) return;
  turns::Ledger& ledger = *ledger_;
  issue(ledger, playable);
  while (const auto next = outcomes_.extract(ledger.taken_in)) {
    take_in(next.mapped(), ledger);
    issue(ledger, playable);
  }
  ledger.subtrees = subtrees_.size();
}

void Conductor::take_in(const Task& task, turns::Ledger& ledger) {
  auto outcome = turns::read_task<turns::Outcome>(task.bytes());
  search_.take_in(outcome.findings);
  ++ledger.taken_in;
  ledger.bounds.erase(ledger.bounds.begin());
  ledger.work += outcome.work;
  ledger.memory = std::move(outcome.memory);
  const std::uint64_t given = outcome.given.size();
  if (4 * outcome.untouched <= given) ledger.bundle = std::clamp(2 * given, ledger.bundle, largest_bundle);
  if (4 * outcome.untouched > 3 * given) ledger.bundle -= ledger.bundle / 4;

  const double cutoff = search_.subtree_cutoff();
  if (std::exchange(ledger.pruned_at, cutoff) > cutoff) {
    std::erase_if(subtrees_, [&](const Waiting& waiting) {
      if (waiting.task.bound() >= cutoff) bytes_ -= waiting.task.footprint();
      return waiting.task.bound() >= cutoff;
    });
    std::ranges::make_heap(subtrees_, comes_later());
  }
  for (const Task& left : outcome.left) {
    if (left.bound() >= cutoff) continue;
    const std::uint64_t serial = ledger.next_serial++;
    push({turns::make_task(turns::Subtree{serial, left.bytes()}, left.bound()), serial});
  }
}

/// Every other one from the top, so that the next turn gets ones as good.
std::vector<Task> Conductor::take_bundle(std::size_t count) {
  std::vector<Task> bundle;
  std::vector<Waiting> passed;
  for (std::size_t bytes = 0; bundle.size() < count && bytes < chunk_bytes && !subtrees_.empty();) {
    const Task task = pop().task;
    bytes +=
        bundle.emplace_back(turns::read_task<turns::Subtree>(task.bytes()).node, task.bound()).footprint();
    if (!subtrees_.empty()) passed.push_back(pop());
  }
  for (Waiting& waiting : passed) push(std::move(waiting));
  std::ranges::reverse(bundle);
  return bundle;
}

void Conductor::issue(turns::Ledger& ledger, TaskQueue& playable) {
  const std::size_t width = width_after(ledger.work);
  if (ledger.bounds.size() >= width || subtrees_.empty()) return;
  const Bytes shared = search_.shared();
  while (ledger.bounds.size() < width && !subtrees_.empty()) {
    const std::size_t places = width - ledger.bounds.size();
    const bool is_scarce = subtrees_.size() <= places;
    turns::Turn turn{ledger.taken_in + ledger.bounds.size(),
                     0,
                     0,
                     shared,
                     ledger.memory,
                     take_bundle(std::min(ledger.bundle, (subtrees_.size() + places) / (places + 1)))};
    std::size_t bytes = shared.size() + ledger.memory.size();
    double bound = infinity;
    for (const Task& task : turn.given) {
      bytes += task.bytes().size();
      bound = std::min(bound, task.bound());
    }
    const double setup = search_.tree().setup_work();
    const double least =
        std::min(shortest_turn + turn_per_setup * setup + turn_per_byte * static_cast<double>(bytes),
                 setup + most_beyond_setup);
    turn.budget =
        std::max(least, std::min(blind_share * ledger.work / static_cast<double>(width), longest_turn));
    turn.hurried_budget = is_scarce ? std::max(least / 4, hurried_share * turn.budget) : turn.budget;
    ledger.bounds.push_back(bound);
    playable.line_up(turns::make_task(turn, bound));
  }
}

std::vector<Task> Conductor::take_outgoing() {
  std::vector<Task> outgoing;
  for (auto& [number, outcome] : std::exchange(outcomes_, {})) outgoing.push_back(std::move(outcome));
  return outgoing;
}

double Conductor::bound() const {
  double least = ledger_ && !ledger_->bounds.empty() ? std::ranges::min(ledger_->bounds) : infinity;
  for (const Waiting& waiting :
       std::span(subtrees_).first(is_best_first_ && !subtrees_.empty() ? 1 : subtrees_.size()))
    least = std::min(least, waiting.task.bound());
  return least;
}

void Conductor::copy_to(std::vector<Task>& tasks) const {
  for (const Waiting& waiting : subtrees_) tasks.push_back(waiting.task);
  for (const auto& [number, outcome] : outcomes_) tasks.push_back(outcome);
  if (ledger_) tasks.push_back(turns::make_task(*ledger_, infinity));
}

}  // namespace coppice
