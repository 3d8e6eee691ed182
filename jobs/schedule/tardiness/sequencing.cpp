#include "jobs/schedule/tardiness/sequencing.hpp"

#include <limits>

namespace coppice::schedule {
namespace {

/// How far a job is moved in the search for a better order of an ending.
constexpr std::size_t longest_move = 12;

}  // namespace

/// A set's key is its bits. Jobs past the 128th have random ones.
Sequencing::Worker::Worker(const Sequencing& problem)
    : problem_(problem), successors_(problem.machine.size()) {
  const Machine& given = problem.machine;
  Random random(0);
  for (int job = 0; job < given.size(); ++job) {
    const std::uint64_t bit = std::uint64_t{1} << (job % 64);
    keys_.push_back(job < 128 ? Memo::Key{job < 64 ? bit : 0, job < 64 ? 0 : bit}
                              : Memo::Key{random.bits(), random.bits()});
    if (given.jobs[job].time < problem.heads.tick) short_jobs_.push_back(job);
    for (int other = job + 1; other < given.size() && successors_[job].size() < 16; ++other) {
      const auto is_between = [&](int known) { return given.precedes(known, other); };
      if (given.precedes(job, other) && std::ranges::none_of(successors_[job], is_between))
        successors_[job].push_back(other);
    }
  }
}

void Sequencing::Worker::explore(const Node& node, TreeContext<Sequencing>& context) {
  const Board board(context, problem_.machine.resolution);
  memo_ = &(context.is_deterministic() ? own_memo_ : problem_.memo).get();
  descend_in_slice(node, context, board, [&](const Node& next, std::vector<Node>& stack) {
    expand(next, stack, board, !context.short_of_memory());
    context.count_work(20.0 * problem_.machine.size());
  });
}

/// Whether the job would be better behind some of the next, or one of those before it.
bool Sequencing::Worker::is_dominated(int job, std::int64_t end, std::span<const int> ending) const {
  const std::vector<Work>& jobs = problem_.machine.jobs;
  const Work& work = jobs[job];
  const std::pair<std::int64_t, std::int64_t> even(0, 0);
  const std::size_t count = std::min(ending.size(), longest_move);
  std::int64_t later = end;
  std::int64_t others = 0;
  std::int64_t disorder = 0;
  for (std::size_t step = 1; step <= count; ++step) {
    const int next = ending[ending.size() - step];
    const Work& other = jobs[next];
    later += other.time;
    others += other.cost_at(later - work.time) - other.cost_at(later);
    disorder += next - job;
    if (std::pair(others + work.cost_at(later) - work.cost_at(end), disorder) < even) return true;

    std::pair rise(other.cost_at(end - work.time + other.time) - other.cost_at(later), std::int64_t{0});
    std::int64_t passed_end = end - work.time;
    for (std::size_t at = 0; at < step && rise.first <= 0; ++at) {
      const int passed = at == 0 ? job : ending[ending.size() - at];
      passed_end += jobs[passed].time;
      rise.first += jobs[passed].cost_at(passed_end + other.time) - jobs[passed].cost_at(passed_end);
      rise.second += next - passed;
    }
    if (rise < even) return true;
  }
  return false;
}

void Sequencing::Worker::expand(const Node& node, std::vector<Node>& stack, const Board& board,
                                bool may_grow) {
  const Machine& given = problem_.machine;
  const Heads& bounds = problem_.heads;
  if (count_of(node.ending) == given.size()) {
    const std::vector<int> sequence(node.ending.rbegin(), node.ending.rend());
    return board.offer(given.cost_of(sequence), sequence);
  }
  is_placed_.assign(given.size(), 0);
  for (const int job : node.ending) is_placed_[job] = 1;
  std::int64_t end = 0;
  std::int64_t tick = 0;
  double prices = 0;
  int last_due = 0;
  for (int job = 0; job < given.size(); ++job) {
    if (is_placed_[job] != 0) continue;
    end += given.jobs[job].time;
    tick += bounds.tick == 1 ? given.jobs[job].time : given.jobs[job].time / bounds.tick;
    prices += bounds.prices[job];
    last_due = job;
  }
  Memo::Key key;
  std::int64_t cost = given.base;
  std::uint64_t disorder = 0;
  std::int64_t later = end;
  for (std::size_t at = node.ending.size(); at-- > 0;) {
    const int job = node.ending[at];
    cost += given.jobs[job].cost_at(later += given.jobs[job].time);
    disorder += at * job;
    key = {key.low ^ keys_[job].low, key.high ^ keys_[job].high};
  }
  // Ties that do not fit the entry stay ties, which only drops less.
  const std::pair rank(cost, static_cast<std::uint32_t>(std::min<std::uint64_t>(
                                 disorder, std::numeric_limits<std::uint32_t>::max())));
  const bool is_beaten = memo_->visit(key, may_grow, [&](Memo::Entry& entry) {
    if (entry.worth > 0 && std::pair(entry.value, entry.detail) < rank) return true;
    entry = {key, rank.first, rank.second, static_cast<std::uint32_t>(given.size() - count_of(node.ending))};
    return false;
  });
  if (is_beaten) return;

  const std::size_t first = stack.size();
  const double cutoff = board.cutoff();
  const auto try_job = [&](int job, double before) {
    const double bound =
        std::max(node.bound, static_cast<double>(cost + given.jobs[job].cost_at(end)) + before);
    if (is_placed_[job] != 0 || bound >= cutoff || (given.jobs[last_due].due >= end && job != last_due))
      return;
    if (std::ranges::any_of(successors_[job], [&](int other) { return is_placed_[other] == 0; }) ||
        is_dominated(job, end, node.ending))
      return;
    Node& child = stack.emplace_back(Node{bound, {}});
    child.ending.reserve(node.ending.size() + 1);
    child.ending = node.ending;
    child.ending.push_back(job);
  };
  for (int at = bounds.starts[tick]; at < bounds.starts[tick + 1]; ++at) {
    const auto [job, before] = bounds.stops[at];
    try_job(job, std::max(before + prices - bounds.prices[job], 0.0));
  }
  for (const int job : short_jobs_) try_job(job, 0);
  std::ranges::sort(std::span(stack).subspan(first), std::greater(), &Node::bound);
}

}  // namespace coppice::schedule
