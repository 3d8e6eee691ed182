#include "jobs/schedule/tardiness/opening.hpp"

#include <cmath>

#include "jobs/schedule/tardiness/local_search.hpp"

namespace coppice::schedule {
namespace {

constexpr int most_passes = 200;

/// What each job adds to a good order: its own cost, and the delay of the late ones after it.
std::vector<double> marginal_costs(const Machine& machine, const Timeline& timeline,
                                   std::span<const int> order) {
  std::vector<double> prices(machine.size());
  std::int64_t end = machine.total_time();
  std::int64_t late_weight = 0;
  for (std::size_t left = order.size(); left > 0; --left) {
    const int job = order[left - 1];
    const Work& work = machine.jobs[job];
    if (timeline.has_job(job)) prices[job] = static_cast<double>(work.cost_at(end) + work.time * late_weight);
    late_weight += end > work.due ? work.weight : 0;
    end -= work.time;
  }
  return prices;
}

/// Jobs that the path repeats keep their first place, and those that it lacks take their place in the best
/// order.
std::vector<int> repaired(std::span<const int> path, std::span<const int> best) {
  std::vector<bool> is_placed(best.size());
  std::vector<int> order;
  for (const int job : path) {
    if (!is_placed[job]) order.push_back(job);
    is_placed[job] = true;
  }
  for (std::size_t at = 0; at < best.size(); ++at) {
    if (!is_placed[best[at]])
      order.insert(order.begin() + static_cast<std::ptrdiff_t>(std::min(at, order.size())), best[at]);
  }
  return order;
}

}  // namespace

/// Leaves the best prices, with their path.
double Opening::Worker::ascend(Node& node, const Board& board) {
  const int size = problem_.machine.size();
  const double target = board.best_cost();
  std::vector<double> tried = node.prices;
  std::vector<double> direction(size);
  double best = -infinity;
  for (int iteration = 0, idle = 0; iteration < 40 && !board.is_stopping(); ++iteration) {
    const double bound = timeline_->find_path(tried);
    idle = bound > best ? 0 : idle + 1;
    if (bound > best) std::tie(best, node.prices) = std::tie(bound, tried);
    if (best >= board.cutoff()) return best;
    if (idle == 0) node.pace = std::min(node.pace * 1.05, 2.0);
    if (idle == 5) std::tie(idle, node.pace) = std::pair(0, node.pace * 0.7);
    std::vector<int> missing(size);
    for (int job = 0; job < size; ++job) missing[job] = timeline_->has_job(job) ? 1 : 0;
    for (const int job : timeline_->path()) --missing[job];
    if (std::ranges::count(missing, 0) == size) {
      node.prices = tried;
      node.pace = 0;
      return bound;
    }
    double square = 0;
    for (int job = 0; job < size; ++job) {
      direction[job] = 0.7 * direction[job] + missing[job];
      square += direction[job] * direction[job];
    }
    for (int job = 0; job < size; ++job)
      tried[job] += node.pace * (target - best) / std::max(square, 1.0) * direction[job];
  }
  return timeline_->find_path(node.prices);
}

/// Returns false when more passes would gain little.
bool Opening::Worker::run_pass(Node& node, const Board& board) {
  const double before = board.best().floor;
  const double bound = ascend(node, board);
  board.count_work(200.0 * static_cast<double>(timeline_->size()));
  if (board.raise_floor(bound)) return false;
  const double cutoff = board.cutoff();
  Random random(problem_.seed + ++node.passes);
  improve_and_offer(problem_.machine, repaired(timeline_->path(), board.best().choice), 5, random, board);
  if (board.raise_floor(bound)) return false;
  timeline_->prune(node.prices, board.cutoff());
  const bool has_gained = bound - before > 0.05 * (cutoff - bound) || board.cutoff() < cutoff;
  const bool goes_on =
      board.is_stopping() || (node.passes < most_passes && node.pace > 0 && (has_gained || node.pace > 0.1));
  if (!goes_on) std::tie(node.pace, node.wants_arcs) = std::pair(1, true);
  if (node.wants_arcs && !timeline_->has_arcs() && timeline_->add_arcs()) return true;
  return goes_on;
}

void Opening::Worker::explore(const Node& node, TreeContext<Opening>& context) {
  const Machine& given = problem_.machine;
  const Board board(context, given.resolution);
  Node next = node;
  if (next.prices.empty()) {
    Random random(problem_.seed);
    const int kicks = problem_.has_steps && given.size() > 1
                          ? std::min(given.size(), 1'000'000 / given.size() / given.size())
                          : 0;
    improve_and_offer(given, dispatched_order(given), kicks, random, board);
    if (board.raise_floor(given.simple_bound()) || !problem_.has_steps) return context.count_nodes();
  }
  if (!timeline_) timeline_ = std::make_unique<Timeline>(given);
  if (next.prices.empty()) {
    next.prices = marginal_costs(given, *timeline_, board.best().choice);
    if (context.is_deterministic()) return context.keep(next);  // the turn ends, and the order is safe
  }
  while (run_pass(next, board)) {
    if (context.must_yield()) return context.keep(next);
  }
  context.count_nodes();
  if (!board.raise_floor(timeline_->find_path(next.prices)))
    context.result() = {timeline_->heads(next.prices)};
}

}  // namespace coppice::schedule
