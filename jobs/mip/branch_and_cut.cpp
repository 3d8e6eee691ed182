#include "jobs/mip/branch_and_cut.hpp"

#include <cmath>

#include "jobs/mip/plunger.hpp"
#include "jobs/mip/solve_node.hpp"

namespace coppice::mip {

class BranchAndCut::Worker::Impl final : public Plunger<BranchAndCut> {
 public:
  explicit Impl(const BranchAndCut& search)
      : Impl(search, std::make_unique<SolveNode>(
                         search.problem, search.strengthened, [this] { return context->stopping(); },
                         [this](const Knowledge& news) { context->share(news); })) {}

  void explore(const Node& start, TreeContext<BranchAndCut>& link) {
    context = &link;
    learn_incumbent();
    if (is_within_gap(context->bound())) return;
    if (!is_prepared_) prepare(start);
    if (go_to_root()) plunge_from(start);
    context->result().statistics = std::exchange(node_->tools().statistics, {});
  }

 private:
  Impl(const BranchAndCut& search, std::unique_ptr<SolveNode> node)
      : Plunger(*node, 0.5), search_(search), node_(std::move(node)) {}

  /// Solves the root LP once, for its reduced costs: with each better incumbent they fix more columns.
  void prepare(const Node& start) {
    trade_pseudocosts();
    node_->random() = Random(search_.problem.seed + start.path.size() + start.basis.size());
    node_->lp().load_basis(search_.root_basis);
    if (node_->lp().solve() == LpStatus::optimal) {
      root_bound_ = node_->lp().bound();
      root_reduced_costs_.assign(node_->lp().reduced_costs().begin(), node_->lp().reduced_costs().end());
    }
    is_prepared_ = true;
    is_exhausted_ = !node_->domain().propagate();
    root_mark_ = node_->domain().mark();
    node_->learn_clauses_from_here();
  }

  /// Returns false if no better solution is left anywhere.
  bool go_to_root() {
    Domain& domain = node_->domain();
    domain.undo(root_mark_);
    node_->set_has_ray(false);
    if (!is_exhausted_ && node_->cutoff() < root_fixed_at_ && !root_reduced_costs_.empty()) {
      root_fixed_at_ = node_->cutoff();
      node_->fix_by_reduced_costs(node_->cutoff() - root_bound_, root_reduced_costs_, node_->model());
      domain.set_cutoff(node_->cutoff());
      is_exhausted_ = !domain.propagate();
      root_mark_ = domain.mark();
      node_->learn_clauses_from_here();
    }
    return !is_exhausted_;
  }

  bool is_alive(Open& open) override {
    learn_incumbent();
    return open.bound < node_->cutoff() && !is_within_gap(open.bound);
  }

  [[nodiscard]] double cutoff() const override { return node_->cutoff(); }

  bool process(bool starts_plunge) override {
    LpStatus status = node_->solve();
    observe_branching(status, current.bound);
    if (status == LpStatus::optimal && !node_->fractional().empty()) {
      round_by_locks(*node_);
      if (may_run_heuristics(starts_plunge) && portfolio.run_if_due()) status = node_->solve();
    }
    if (status == LpStatus::unbounded) {
      // The ray counts only if it keeps to the sets, so these are decided first.
      if (brancher.split_open_set()) return push_sides(-infinity);
      node_->set_has_ray(current.node.has_ray = true);
      status = node_->solve();
    }
    switch (status) {
      case LpStatus::optimal: return close_or_split();
      case LpStatus::pruned: return true;
      case LpStatus::unfinished: return false;
      default: return split_or_settle(point_in_bounds(), current.bound);
    }
  }

  bool close_or_split() {
    Lp& lp = node_->lp();
    const double bound = node_->has_ray() ? -infinity : std::max(current.bound, lp.bound());
    if (bound >= node_->cutoff() || is_within_gap(bound)) return true;
    node_->fix_by_reduced_costs();
    if (!node_->domain().propagate()) return true;
    if (brancher.split_solution(current.depth)) return push_sides(bound);

    // The LP solution looks feasible. The node is closed only if it still is, at that cost, once rounded.
    const std::optional<double> cost = node_->offer(lp.values());
    if (cost && *cost <= lp.objective() + node_->objective().tolerance(lp.objective())) return true;
    return bound >= node_->cutoff() || split_or_settle(lp.values(), bound);
  }

  bool split_or_settle(std::span<const double> point, double bound) {
    if (brancher.split_blindly(point)) return push_sides(bound);
    if (node_->settle(point_in_bounds(point))) return true;
    if (context->stopping()) return false;
    context->result().unsolved = std::min(context->result().unsolved, bound);
    return true;
  }

  /// If so, the node is given up, and its bound goes into the result.
  bool is_within_gap(double bound) {
    const double best = node_->best_cost();
    const double reachable = node_->objective().round_up(bound);
    if (search_.problem.gap == 0 || best == infinity ||
        best - reachable > search_.problem.gap * std::abs(best))
      return false;
    context->result().within_gap = std::min(context->result().within_gap, reachable);
    return true;
  }

  void learn_incumbent() {
    if (context->cutoff() >= node_->cutoff()) return;
    context->read_shared([&](const Knowledge& knowledge) { node_->learn(knowledge); });
  }

  const BranchAndCut& search_;
  std::unique_ptr<SolveNode> node_;
  bool is_prepared_ = false;
  bool is_exhausted_ = false;
  double root_bound_ = -infinity;
  std::vector<double> root_reduced_costs_;
  double root_fixed_at_ = infinity;  ///< the cutoff that the root's bounds reflect
  Domain::Mark root_mark_ = 0;
};

BranchAndCut::Worker::Worker(const BranchAndCut& search) : impl_(std::make_unique<Impl>(search)) {}

BranchAndCut::Worker::~Worker() = default;

Bytes BranchAndCut::Worker::memory() const { return impl_->memory(); }

void BranchAndCut::Worker::explore(const Node& node, TreeContext<BranchAndCut>& context) {
  impl_->explore(node, context);
}

}  // namespace coppice::mip
