#include "jobs/expand/climb.hpp"

#include <numeric>
#include <set>

#include "engine/base/random.hpp"

namespace coppice::expand {
namespace {

/// The first design comes from the shares of this round, long before the bound has settled.
constexpr int early_round = 12;
/// With more demands, routing that design would hold up the bound for too long.
constexpr int most_early_demands = 3000;
/// The short climb before the search adds no candidate with a smaller share.
constexpr double favoured_share = 0.3;
/// It has only as many tasks as seeds, so it soon makes way for the search.
constexpr int most_short_trials = 100;

std::vector<int> by_falling(std::span<const double> values) {
  std::vector<int> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int at) { return values[at]; });
  return order;
}

/// Adds those of the candidates that fit, in their order, and sorts the design.
void fill(const Instance& instance, std::vector<int>& design, std::span<const int> candidates) {
  std::vector<bool> is_built(instance.candidates);
  for (const int link : design) is_built[link] = true;
  long double spent = instance.price_of(design);
  for (const int link : candidates) {
    if (is_built[link] || spent + instance.links[link].price > instance.budget) continue;
    spent += instance.links[link].price;
    design.push_back(link);
  }
  std::ranges::sort(design);
}

}  // namespace

std::vector<int> rounded(const Instance& instance, std::span<const double> shares) {
  std::vector<int> design;
  fill(instance, design, by_falling(shares));
  return design;
}

void Opening::Worker::explore(Branch root, TreeContext<Opening>& context) const {
  using enum Relaxation::Outcome;
  const Board board(context, instance.resolution);
  Relaxation relaxation(instance);
  const auto outcome = relaxation.solve(root, board.cutoff(), board, [&] {
    board.raise_floor(root.bound);
    if (root.phase == Phase::steps && root.rounds == early_round &&
        count_of(instance.demands) <= most_early_demands) {
      Branch trial = root.only(rounded(instance, root.shares));
      trial.phase = Phase::steps;  // it is far from the root's flow
      Relaxation(instance).solve(trial, board.cutoff(), board, board.interrupt(), 0.5);
    }
    return context.must_yield();
  });
  if (outcome == paused) return context.keep(root);
  context.count_nodes();
  board.raise_floor(outcome == split ? root.bound : infinity);
  if (outcome != split) return;
  Result& result = context.result();
  result.seeds = {relaxation.choice(), rounded(instance, root.shares)};
  fill(instance, result.seeds.front(), by_falling(root.shares));
  result.tandem = relaxation.tandem();
  root.age();
  result.root = std::move(root);
}

Climb::Worker::Worker(const Climb& problem)
    : problem_(problem), relaxation_(problem.instance), entrants_(by_falling(problem.opening.root.shares)) {
  std::erase_if(entrants_, [&](int link) {
    return problem.opening.root.is_rejected(link) ||
           (!problem.is_thorough && problem.opening.root.shares[link] < favoured_share);
  });
}

double Climb::Worker::profit_of(std::span<const int> design) const {
  double profit = 0;
  for (const int link : design) profit += problem_.opening.tandem.profits[link];
  return profit;
}

std::optional<std::vector<int>> Climb::Worker::next_neighbour(Node& node, const Board& board) const {
  const Instance& instance = problem_.instance;
  std::vector<int> leavers = node.design;  // the least promising first
  std::ranges::stable_sort(leavers, {}, [&](int link) { return problem_.opening.root.shares[link]; });
  const std::uint64_t choices = leavers.size() + 1;
  while (node.failures < choices * entrants_.size() && !board.is_stopping()) {
    ++node.failures;
    board.count_work(10.0 * count_of(leavers));
    const int entrant = entrants_[node.move % entrants_.size()];
    const std::size_t first = node.move++ / entrants_.size() % choices;
    if (std::ranges::binary_search(node.design, entrant)) continue;
    const double price = instance.links[entrant].price;
    // Nothing leaves if there is room. Otherwise one does, and then the least promising until there is.
    if ((first == 0) != (instance.price_of(node.design) + price <= instance.budget)) continue;
    std::vector<int> kept(leavers.rbegin(), leavers.rend());
    if (first > 0) std::erase(kept, leavers[first - 1]);
    std::vector<int> design{entrant};
    fill(instance, design, kept);
    if (problem_.opening.tandem.base - profit_of(design) < instance.resolution.cutoff(node.cost))
      return design;
  }
  return {};
}

void Climb::Worker::explore(Node node, TreeContext<Climb>& context) {
  const Instance& instance = problem_.instance;
  const Board board(context, instance.resolution);
  const Interrupt pause = [&] { return context.must_yield(); };
  while (board.cutoff() > problem_.opening.root.bound &&
         (problem_.is_thorough || node.trials < most_short_trials)) {
    if (!node.trial) {
      const std::optional<std::vector<int>> design = next_neighbour(node, board);
      if (!design) return board.is_stopping() ? context.keep(node) : void();
      node.trial = (node.cost < infinity ? node.flow : problem_.opening.root).only(*design);
    }
    const auto outcome = relaxation_.solve(*node.trial, instance.resolution.cutoff(node.cost), board, pause);
    if (outcome == Relaxation::Outcome::paused) return context.keep(node);
    context.count_nodes();
    if (outcome == Relaxation::Outcome::routed &&
        relaxation_.cost() < instance.resolution.cutoff(node.cost)) {
      node.design = instance.design_of(node.trial->routes(instance));
      node.cost = relaxation_.cost();
      node.flow = std::move(*node.trial);
      node.flow.age();
      node.failures = 0;
    }
    node.trial.reset();
    ++node.trials;
    if (pause()) return context.keep(node);
  }
}

SearchStart start_opening(const Instance& instance) {
  return start_tree(Opening{{instance}}, all_designs(instance));
}

SearchStart start_climb(const Climb& climb, const Best& known, std::uint64_t seed) {
  std::set designs(climb.opening.seeds.begin(), climb.opening.seeds.end());
  if (known.cost < infinity) designs.insert(climb.instance.design_of(unpack(known.choice)));
  Random random(seed);
  for (int extra = 0; extra < (climb.is_thorough ? 4 : 0); ++extra) {
    std::vector<double> shares = climb.opening.root.shares;
    for (double& share : shares) share += 0.5 * random.unit();
    designs.insert(rounded(climb.instance, shares));
  }
  SearchStart start = start_tree(climb, {}, -infinity, known);
  start.roots.clear();
  for (const std::vector<int>& design : designs) {
    Climb::Node node{design};
    node.trial = climb.opening.root.only(design);
    start.roots.emplace_back(encode(node), -infinity);
  }
  return start;
}

}  // namespace coppice::expand
