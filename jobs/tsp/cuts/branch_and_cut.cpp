#include "jobs/tsp/cuts/branch_and_cut.hpp"

#include <map>
#include <stdexcept>

#include "jobs/tsp/cuts/branching.hpp"
#include "jobs/tsp/cuts/pricing.hpp"
#include "jobs/tsp/cuts/rounding.hpp"
#include "jobs/tsp/cuts/separator.hpp"
#include "jobs/tsp/tour/neighbours.hpp"

namespace coppice::tsp {
namespace {

Subproblem make_root(const Graph& graph, std::span<const int> tour) {
  const Lengths& lengths = graph.lengths();
  std::vector<Edge> arcs = edges_of(near_neighbours(lengths), lengths.instance().is_symmetric, 4);
  for (std::size_t at = 0; at < tour.size(); ++at) arcs.push_back({tour[at], tour[(at + 1) % tour.size()]});
  std::map<Edge, std::uint8_t> lower;
  for (const Edge& arc : arcs) lower[graph.edge_of(arc)] = 0;
  for (const Edge& edge : graph.fixed_edges()) lower[edge] = 1;
  Subproblem root;
  root.degree_places.assign(graph.size(), Place::basic);
  for (const auto& [edge, least] : lower) {
    if (graph.length(edge) != infinity) root.columns.push_back({edge, least});
    if (graph.length(edge) == infinity && least == 1) root.bound = infinity;
  }
  return root;
}

void drop_idle_cuts(Subproblem& node, int most_rounds) {
  std::erase_if(node.rows, [&](const Subproblem::Row& row) {
    return row.role == Subproblem::Role::cut && row.idle > most_rounds;
  });
}

/// Cutting goes on while the last rounds have closed a fair share of the gap.
bool has_stalled(const Subproblem& node, double cutoff) {
  const std::vector<double>& history = node.history;
  const std::size_t rounds = node.depth == 0 ? 6 : 1;
  if (history.size() <= rounds) return false;
  const double gain = history.back() - history[history.size() - 1 - rounds];
  const double gap = std::min(cutoff - history.back(), 0.01 * std::abs(cutoff));
  return gain <= 0.1 * gap;
}

}  // namespace

class BranchAndCut::Worker::Impl {
 public:
  Impl(const BranchAndCut& problem, ByteView memory)
      : problem_(problem),
        graph_(problem.lengths(), problem.tour),
        separator_(problem.seed),
        random_(problem.seed) {
    if (memory.empty()) return;
    Decoder decoder(memory);
    decoder(random_, work_, work_at_last_search_, failures_);
    separator_.load(decoder);
  }

  [[nodiscard]] Bytes memory() const {
    Bytes bytes;
    Encoder encoder(bytes);
    encoder(random_, work_, work_at_last_search_, failures_);
    separator_.save(encoder);
    return bytes;
  }

  void explore(Subproblem node, TreeContext<BranchAndCut>& context) {
    const Board board(context, problem_.instance.resolution);
    if (node.degree_places.empty()) node = make_root(graph_, problem_.tour);
    for (const Subproblem::Row& row : node.rows) {
      if (row.role == Subproblem::Role::cut) separator_.remember(row.cut);
    }
    std::optional<Support> solution;
    while (node.bound < board.cutoff() && run_round(node, solution, context, board)) {
      if (context.must_yield()) return context.keep(node, node.bound);
    }
    context.count_nodes();
    if (node.bound >= board.cutoff()) return;
    drop_idle_cuts(node, 0);
    const auto parts =
        branch(graph_, node, solution ? &*solution : nullptr, board.cutoff(), board.interrupt());
    if (board.is_stopping()) return context.keep(node, node.bound);
    if (!parts && (!node.is_listed || !node.reserve.empty()))
      throw std::runtime_error("an LP of the tour search cannot be solved");
    if (!parts) return;
    context.hand_over(parts->front(), node.bound);
    context.short_of_memory() ? context.keep(parts->back(), node.bound)
                              : context.hand_over(parts->back(), node.bound);
  }

 private:
  /// Solves the LP, prices edges and adds cuts. Returns false when it is time to branch.
  bool run_round(Subproblem& node, std::optional<Support>& solution, const TreeContext<BranchAndCut>& context,
                 const Board& board) {
    graph_.follow(board.cutoff());
    const Relaxation relaxation(graph_, node, board.interrupt());
    Lp& lp = relaxation.lp();
    LpStatus status = LpStatus::failed;
    const int kicks = solution ? take_kicks() : 0;
    const double cutoff = board.cutoff();
    context.parallel_for(kicks > 0 ? 2 : 1, [&](int part) {
      part == 0 ? void(status = lp.solve(cutoff)) : search_tours(node, *solution, kicks, board);
    });
    work_ += lp.work();
    board.count_work(iteration_cost(lp.model()) * static_cast<double>(300 + lp.work() + kicks));
    relaxation.save_basis(node);
    solution.reset();
    if (status == LpStatus::unfinished) return true;
    if (status != LpStatus::optimal && status != LpStatus::pruned) return false;

    if (status == LpStatus::optimal) solution = relaxation.solution(node);
    const bool is_whole = solution && count_of(solution->edges()) == graph_.size();
    if (is_whole) {
      const std::vector<int> found = rounded_tour(graph_, *solution);
      board.offer(graph_.lengths().of_tour(found), found);
    }
    const Pricing pricing =
        price(graph_, relaxation, solution.has_value(), board.cutoff(), board.interrupt(), node);
    if (!pricing.is_complete) return true;
    node.bound = std::max(node.bound, pricing.bound);
    if (node.depth == 0) board.raise_floor(node.bound);
    if (!solution || node.bound >= board.cutoff()) return pricing.added > 0;

    node.history.push_back(lp.objective());
    for (Subproblem::Row& row : node.rows) row.idle = row.place == Place::basic ? row.idle + 1 : 0;
    drop_idle_cuts(node, 3);
    if (!is_whole && has_stalled(node, board.cutoff()))
      return pricing.added > 0 && lp.objective() - node.bound > 0.02 * (board.cutoff() - node.bound);
    std::vector<Inequality> cuts =
        separator_.separate(*solution, node.depth == 0 ? 10 : 6, board.interrupt());
    if (cuts.empty()) cuts = separator_.separate(*solution, node.depth == 0 ? 50 : 5, board.interrupt());
    for (Inequality& cut : cuts) node.rows.push_back({std::move(cut)});
    return !cuts.empty() || pricing.added > 0;
  }

  /// The search for tours gets a share of the LP's work, which shrinks while it finds none.
  int take_kicks() {
    const auto earned =
        static_cast<int>(static_cast<double>(work_ - work_at_last_search_) * 0.25 / (1 + failures_ / 5.0));
    if (earned < graph_.size() / 4) return 0;
    work_at_last_search_ = work_;
    return earned;
  }

  void search_tours(const Subproblem& node, const Support& solution, int kicks, const Board& board) {
    const Best before = board.best();
    const bool starts_from_best = !before.choice.empty() && random_.chance(graph_.size() > 1000 ? 0.5 : 0.2);
    improve_tour(graph_, node, starts_from_best ? before.choice : rounded_tour(graph_, solution), kicks,
                 random_.bits(), board);
    failures_ = board.best_cost() < before.cost ? 0 : std::min(failures_ + 1, 50);
  }

  const BranchAndCut& problem_;
  Graph graph_;
  Separator separator_;
  Random random_;
  std::int64_t work_ = 0;
  std::int64_t work_at_last_search_ = 0;
  int failures_ = 0;
};

BranchAndCut::Worker::Worker(const BranchAndCut& problem) : problem_(problem) {}

BranchAndCut::Worker::~Worker() = default;

Bytes BranchAndCut::Worker::memory() const { return impl_ ? impl_->memory() : Bytes(); }

void BranchAndCut::Worker::explore(const Node& node, TreeContext<BranchAndCut>& context) {
  if (!impl_) impl_ = std::make_unique<Impl>(problem_, context.memory());
  impl_->explore(node, context);
}

}  // namespace coppice::tsp
