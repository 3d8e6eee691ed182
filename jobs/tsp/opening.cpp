#include "jobs/tsp/opening.hpp"

#include <numeric>

#include "jobs/tsp/tour/greedy.hpp"
#include "jobs/tsp/tour/improver.hpp"

namespace coppice::tsp {
namespace {

/// Beyond these, branch-and-cut is the faster way to a proof.
constexpr int most_enumerated_cities = 60;
constexpr int most_one_tree_nodes = 40;
constexpr int most_assignment_nodes = 300;
constexpr double work_per_kick = 30'000;

void try_all_tours(const Lengths& lengths, const Board& board) {
  std::vector<int> tour(lengths.size());
  std::iota(tour.begin(), tour.end(), 0);
  for (int way = 0; way < 2; ++way, std::ranges::reverse(tour)) {
    const auto is_used = [&](const Edge& edge) {
      return tour[(std::ranges::find(tour, edge.from) - tour.begin() + 1) % lengths.size()] == edge.to;
    };
    if (lengths.instance().is_symmetric || std::ranges::all_of(lengths.instance().fixed, is_used))
      board.offer(lengths.of_tour(tour), tour);
  }
  board.raise_floor(infinity);
}

}  // namespace

const Neighbours& Opening::Worker::neighbours() {
  if (neighbours_.empty()) neighbours_ = near_neighbours(problem_.lengths());
  return neighbours_;
}

void Opening::Worker::explore(const Node& node, TreeContext<Opening>& context) {
  const Board board(context, problem_.instance.resolution);
  switch (node.errand) {
    case Errand::start: return start(context, board);
    case Errand::chain: return kick(node, context, board);
    case Errand::bound: return bound(node, context, board);
  }
}

void Opening::Worker::start(TreeContext<Opening>& context, const Board& board) {
  const Lengths& lengths = problem_.lengths();
  const int size = lengths.size();
  if (size <= 3) return try_all_tours(lengths, board);
  std::vector<std::pair<double, Edge>> ranked;
  for (const Edge& edge : edges_of(neighbours(), problem_.instance.is_symmetric, size))
    ranked.emplace_back(lengths(edge.from, edge.to), edge);
  std::ranges::sort(ranked, std::less());
  std::vector<Edge> edges(ranked.size());
  std::ranges::transform(ranked, edges.begin(), &std::pair<double, Edge>::second);
  Improver improver(lengths, neighbours(), problem_.seed);
  improver.load(greedy_tour(lengths, edges));
  improver.settle(board.interrupt());
  const int first_kicks = size <= 100 ? size : 100;
  for (int kick = 0; kick < first_kicks && !board.is_stopping(); ++kick) improver.kick();
  unfinished_ = improver.tour();
  board.offer(lengths.of_tour(unfinished_), unfinished_);

  const auto kicks = static_cast<std::int64_t>(size * std::clamp(size / 200.0, 0.5, 10.0));
  const int count = size > 1000 ? problem_.chains : std::clamp(problem_.chains - 1, 1, 4);
  for (int chain = 0; chain < count && size > 100; ++chain) context.hand_over({Errand::chain, chain, kicks});
  if (problem_.has_bound) context.keep({Errand::bound});
}

/// Chains go on from the best tour of all at each turn.
void Opening::Worker::kick(Node node, TreeContext<Opening>& context, const Board& board) {
  const Lengths& lengths = problem_.lengths();
  Improver improver(lengths, neighbours(), scramble(problem_.seed + node.chain) + node.kicks);
  while (node.kicks > 0 && board.cutoff() > -infinity) {
    if (Best best = board.best(); !best.choice.empty()) unfinished_ = std::move(best.choice);
    if (unfinished_.empty()) unfinished_ = greedy_tour(lengths, {});
    improver.load(unfinished_);
    for (int kick = 0; kick < 1000 && node.kicks > 0 && !board.is_stopping(); ++kick, --node.kicks) {
      improver.kick();
      board.count_work(work_per_kick);
    }
    unfinished_ = improver.tour();
    board.offer(lengths.of_tour(unfinished_), unfinished_);
    if (context.must_yield()) return context.keep(node);
  }
}

void Opening::Worker::bound(Node node, TreeContext<Opening>& context, const Board& board) {
  // A root that is under way is kept. The brief search below it is not, since what follows starts afresh.
  const auto search = [&]<class Part>(Part& root, int most_nodes, const auto& is_root, const auto& expand) {
    bool is_past_root = false;  // the end of a turn is no reason to give it up
    const std::vector<Part> open = descend(
        root, board,
        [&](Part next, std::vector<Part>& stack) {
          expand(std::move(next), stack);
          const bool is_at_root = stack.size() == 1 && is_root(stack.front());
          context.count_nodes(is_at_root ? 0 : 1);
          most_nodes -= is_at_root ? 0 : 1;
          is_past_root = !is_at_root && context.is_deterministic();
        },
        [&] { return most_nodes == 0 || (is_past_root ? context.stopping() : context.must_yield()); });
    if (open.size() == 1 && is_root(open.front())) {
      root = open.front();
      context.keep(node);
    }
    return open.empty();
  };
  const int size = problem_.instance.size;
  if (problem_.instance.is_symmetric) {
    Enumeration::Worker worker(problem_);
    const bool is_over = search(
        node.ascent, most_one_tree_nodes, [](const Enumeration::Node& part) { return !part.is_listed; },
        [&](Enumeration::Node part, auto& stack) {
          worker.expand(std::move(part), stack, board, most_enumerated_cities);
        });
    if (is_over && size <= most_enumerated_cities) board.raise_floor(infinity);
  } else {
    Assignment::Worker worker(problem_);
    const bool is_over = search(
        node.assignment, most_assignment_nodes,
        [](const Assignment::Node& part) { return part.bound == -infinity; },
        [&](Assignment::Node part, auto& stack) { worker.expand(std::move(part), stack, board); });
    if (is_over) board.raise_floor(infinity);
  }
}

}  // namespace coppice::tsp
