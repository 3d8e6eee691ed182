#include "jobs/location/opening.hpp"

#include "jobs/location/ascent.hpp"
#include "jobs/location/volume.hpp"

namespace coppice::location {
namespace {

constexpr int most_passes = 60;

/// Takes the best of the greedy prices, those of dual ascent, and those that the best solution suggests.
void choose_first_prices(const Costs& costs, Ranking& ranking, Branch& root, const Board& board) {
  const std::vector<int> open = board.best().choice;
  Branch tried = root;
  const auto consider = [&](const std::vector<double>& prices) {
    tried.prices = prices;
    const double bound = Lagrangian(costs, tried).bound();
    if (bound > root.bound) std::tie(root.bound, root.prices) = std::tie(bound, prices);
  };
  if (!open.empty()) consider(costs.nearest(open));
  const double reach = static_cast<double>(costs.sites()) / std::max(count_of(open), 1);
  if (costs.instance().most_open < costs.sites() || costs.customers() * reach * reach > 2e6) return;
  Ascent ascent(costs, ranking, root, board.interrupt());
  if (costs.customers() <= 200) ascent.adjust();
  consider(ascent.prices());
  improve_and_offer(costs, ascent.exhausted(), root, board);
}

/// Returns false when more passes would gain little.
bool run_pass(const Costs& costs, Volume& volume, Opening::Node& node, const Board& board) {
  Branch& root = node.root;
  Volume::Effort effort{.iterations = 100, .patience = 10, .pace = node.pace, .blend = 0.1};
  volume.ascend(root, effort, std::min(board.best_cost(), board.cutoff() + std::abs(board.cutoff())), board);
  node.pace = effort.pace;
  const Lagrangian lagrangian(costs, root);
  const double before = std::exchange(root.bound, std::max(root.bound, lagrangian.bound()));
  const double cutoff = board.cutoff();
  if (root.bound < cutoff) {
    std::vector<int> chosen = lagrangian.chosen(root);
    lagrangian.fix(root, cutoff);
    improve_and_offer(costs, rounded(volume.shares(), root), root, board);
    improve_and_offer(costs, std::move(chosen), root, board);
  }
  ++node.passes;
  board.count_work(20.0 * costs.sites() * costs.customers());
  const bool has_gained = root.bound - before > 0.03 * (cutoff - root.bound) || board.cutoff() < cutoff;
  return !board.raise_floor(root.bound) && node.passes < most_passes && (has_gained || node.pace > 0.02);
}

}  // namespace

void Opening::Worker::explore(const Node& node, TreeContext<Opening>& context) {
  const Costs& costs = problem_.costs();
  const Board board(context, problem_.instance.resolution);
  Ranking ranking(costs);
  Node next = node;
  if (next.root.states.empty()) {
    next.greedy = greedy(costs, board.interrupt(), next.greedy);
    const std::vector<int> earlier = board.best().choice;
    next.root = whole_problem(costs);
    std::tie(next.root.bound, next.root.prices) = std::tie(next.greedy.bound, next.greedy.prices);
    improve_and_offer(costs, board.best_cost() < next.greedy.cost ? earlier : next.greedy.open, next.root,
                      board);
    choose_first_prices(costs, ranking, next.root, board);
    if (board.is_stopping()) return context.keep({next.greedy, {}});
    board.raise_floor(next.root.bound);
    close_copies(costs, next.root);
    if (problem_.has_steps) fix_by_gains(costs, next.root);
    // The certificate is for the input's own costs.
    for (int customer = 0; customer < costs.customers(); ++customer)
      next.greedy.prices[customer] += costs.cheapest()[customer];
  }
  Volume volume(costs, ranking);
  while (problem_.has_steps && next.root.bound < board.cutoff() && run_pass(costs, volume, next, board)) {
    if (context.must_yield()) return context.keep(next);
  }
  context.count_nodes();
  context.result() = std::move(next);
}

}  // namespace coppice::location
