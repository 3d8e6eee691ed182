#include "engine/search/turns.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "engine/search/task_queue.hpp"

namespace coppice {
namespace {

/// Search::grain nodes count as this much work.
constexpr double work_per_grain = 20'000;

bool is_empty(const Findings& findings) {
  return findings.result.empty() && findings.shared.empty() && findings.nodes == 0;
}

/// One turn: a search of its own, with one worker.
class Lane {
 public:
  Lane(const Search& tree, turns::Turn turn, Slice& slice)
      : turn_(std::move(turn)), slice_(slice), search_(tree.fork()) {
    slice.begin_turn(work_per_grain / static_cast<double>(std::max<std::uint64_t>(tree.grain(), 1)),
                     turn_.memory);
    search_->learn(turn_.shared);
    worker_ = search_->make_explorer();
    for (const Task& task : turn_.given) queue(task);
  }

  /// False if the sitting ends first.
  bool play() {
    const bool had_cutoff = search_->cutoff() < infinity;
    for (double limit = turn_.hurried_budget; kept_ || !tasks_.empty();) {
      if (slice_.work() >= limit) {
        if (slice_.work() >= turn_.budget || tasks_.size() + (kept_ ? 1 : 0) > 1) break;
        limit = std::min(2 * slice_.work(), turn_.budget);
      }
      const Task task = kept_ ? std::exchange(kept_, {}) : tasks_.pop();
      if (task.bound() >= search_->cutoff()) continue;
      const double before = slice_.work();
      slice_.enter(task.bound(), limit);
      worker_->explore(task.bytes(), slice_);
      if (slice_.stopping()) return false;
      worker_->commit(0);
      kept_ = std::exchange(slice_.kept(), {});
      const bool goes_on = kept_ || !slice_.handed_over().empty();
      for (Task& part : slice_.handed_over()) queue(std::move(part));
      slice_.handed_over().clear();
      if (goes_on && slice_.work() == before) break;  // a step that nobody counted may have been long
      if (!had_cutoff && search_->cutoff() < infinity) break;  // a stop must not lose the first solution
    }
    return true;
  }

  turns::Outcome outcome() && {
    turns::Outcome outcome{turn_.number, slice_.work(), search_->findings(), worker_->memory(), {}, 0, {}};
    outcome.findings.nodes = slice_.nodes();
    if (outcome.memory.empty()) outcome.memory.assign(turn_.memory.begin(), turn_.memory.end());
    if (kept_) outcome.left.push_back(std::move(kept_));
    while (!tasks_.empty()) outcome.left.push_back(tasks_.pop());
    std::ranges::reverse(outcome.left);
    std::unordered_set<const std::uint8_t*> given;
    for (const Task& task : turn_.given) given.insert(task.bytes().data());
    for (const Task& task : outcome.left) outcome.untouched += given.count(task.bytes().data());
    outcome.given = std::move(turn_.given);
    return outcome;
  }

 private:
  void queue(Task task) {
    search_->order() == Order::depth_first ? tasks_.stack(std::move(task)) : tasks_.enqueue(std::move(task));
  }

  turns::Turn turn_;
  Slice& slice_;
  std::shared_ptr<Search> search_;
  std::unique_ptr<Explorer> worker_;
  TaskQueue tasks_;
  Task kept_;
};

class TurnExplorer final : public Explorer {
 public:
  explicit TurnExplorer(const Search& tree) : tree_(tree) {}

  void explore(ByteView task, Slice& slice) override {
    const double bound = slice.bound();
    Lane lane(tree_, turns::read_task<turns::Turn>(task), slice);
    if (lane.play()) {
      slice.handed_over().push_back(turns::make_task(std::move(lane).outcome(), bound));
    } else {
      slice.give_up();
      slice.handed_over().emplace_back(task, bound);
    }
  }
  void commit(std::uint64_t /*nodes*/) override {}

 private:
  const Search& tree_;
};

}  // namespace

turns::Kind turns::kind_of(ByteView task) {
  if (task.empty() || task.front() > static_cast<std::uint8_t>(Kind::ledger)) throw DecodeError();
  return static_cast<Kind>(task.front());
}

SearchStart turns::start_in_turns(SearchStart start) {
  if (start.spec.shape != Shape::tree) return start;
  start.spec.shape = Shape::tree_in_turns;
  std::uint64_t count = 0;
  for (Task& root : start.roots) root = make_task(Subtree{count++, root.bytes()}, root.bound());
  start.roots.push_back(make_task(Ledger{count, count}, infinity));
  return start;
}

std::vector<Task> turns::subtrees_among(const std::vector<Task>& tasks) {
  std::vector<Task> subtrees;
  const auto add = [&](const std::vector<Task>& more) {
    subtrees.insert(subtrees.end(), more.begin(), more.end());
  };
  for (const Task& task : tasks) {
    switch (kind_of(task.bytes())) {
      case Kind::subtree: subtrees.emplace_back(read_task<Subtree>(task.bytes()).node, task.bound()); break;
      case Kind::turn: add(read_task<Turn>(task.bytes()).given); break;
      case Kind::outcome: add(read_task<Outcome>(task.bytes()).given); break;
      case Kind::ledger: break;
    }
  }
  return subtrees;
}

TurnSearch::TurnSearch(std::shared_ptr<Search> tree) : tree_(std::move(tree)), nothing_(tree_->findings()) {}

std::unique_ptr<Explorer> TurnSearch::make_explorer() { return std::make_unique<TurnExplorer>(*tree_); }

Findings TurnSearch::findings() const {
  const std::scoped_lock lock(mutex_);
  if (!shared_) return {};
  Findings findings = tree_->findings();
  findings.shared = *shared_;
  return findings;
}

void TurnSearch::absorb(const Findings& findings) {
  if (!is_empty(findings)) take_in(findings);
}

Findings TurnSearch::combine(const Findings& one, const Findings& other) const {
  return is_empty(one) ? other : one;
}

void TurnSearch::take_in(const Findings& findings) {
  const std::scoped_lock lock(mutex_);
  tree_->absorb({findings.result, nothing_.shared, findings.nodes});
  if (shared_ == findings.shared) return;
  shared_ = shared_
                ? tree_->combine({nothing_.result, *shared_, 0}, {nothing_.result, findings.shared, 0}).shared
                : findings.shared;
  const std::shared_ptr<Search> judge = tree_->fork();
  judge->learn(*shared_);
  cutoff_ = judge->cutoff();
}

Bytes TurnSearch::shared() const {
  const std::scoped_lock lock(mutex_);
  return shared_.value_or(Bytes());
}

double TurnSearch::subtree_cutoff() const {
  const std::scoped_lock lock(mutex_);
  return cutoff_;
}

}  // namespace coppice
