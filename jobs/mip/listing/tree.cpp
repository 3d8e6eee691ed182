#include "jobs/mip/listing/tree.hpp"

#include "jobs/mip/heuristics/heuristics.hpp"
#include "jobs/mip/plunger.hpp"
#include "jobs/mip/solve_node.hpp"

namespace coppice::mip {

double tie_limit(const LinearModel& model, double best) {
  return best + Objective(model).tolerance(model.sign() * best);
}

double ListingTree::cutoff(const Shared& known) const {
  const Objective& objective = strengthened.objective;
  if (most == 0) {
    return tie_limit(problem.original, optimum.cost) +
           std::max(objective.tolerance(optimum.cost), 1e-4 * objective.step());
  }
  const double cutoff = objective.cutoff(known.best.last_cost());
  return cutoff <= optimum.cost ? -infinity : cutoff;
}

class ListingTree::Worker::Impl final : public Plunger<ListingTree> {
 public:
  explicit Impl(const ListingTree& search)
      : Impl(search, std::make_unique<SolveNode>(
                         search.problem, search.strengthened, [this] { return context->stopping(); },
                         SolveNode::Collect([this](const Solution& solution) { collect(solution); }))) {}

  void explore(const Node& start, TreeContext<ListingTree>& link) {
    context = &link;
    if (!root_mark_) {
      trade_pseudocosts();
      node_->keep_to(search_.optimum, search_.cutoff({}));
      is_empty_ = !node_->domain().propagate();
      root_mark_ = node_->domain().mark();
    }
    node_->domain().undo(*root_mark_);
    if (!is_empty_) plunge_from(start);
  }

 private:
  Impl(const ListingTree& search, std::unique_ptr<SolveNode> node)
      : Plunger(*node, 1),
        search_(search),
        node_(std::move(node)),
        tie_limit_(tie_limit(search.problem.original, search.optimum.cost)) {}

  bool is_alive(Open& open) override {
    if (context->cutoff() < node_->cutoff()) node_->keep_to(search_.optimum, context->cutoff());
    return open.bound < node_->cutoff();
  }

  [[nodiscard]] double cutoff() const override { return node_->cutoff(); }

  bool process(bool /*starts_plunge*/) override {
    const LpStatus status = node_->solve();
    observe_branching(status, current.bound);
    if (status == LpStatus::pruned || status == LpStatus::unfinished) return status == LpStatus::pruned;
    if (status != LpStatus::optimal) return split_or_settle(point_in_bounds(), current.bound);

    Lp& lp = node_->lp();
    const double bound = std::max(current.bound, lp.bound());
    if (bound >= node_->cutoff()) return true;
    if (search_.most > 0 && !node_->fractional().empty()) round_by_locks(*node_);
    node_->fix_by_reduced_costs();
    if (!node_->domain().propagate()) return true;
    if (brancher.split_solution(current.depth)) return push_sides(bound);

    // An optimum is listed at its leaf. One of the best few is wanted at once, and below here it stays the
    // same.
    const std::vector<double> point = point_in_bounds(lp.values());
    const int column = open_integer(point);
    if (column >= 0 && search_.most > 0 && point != last_offered_) node_->offer(last_offered_ = point);
    if (column >= 0)
      return brancher.split_near(column, std::nearbyint(point[column])) ? push_sides(bound) : give_up(bound);
    const std::optional<double> cost = node_->offer(point);
    return (cost && *cost <= lp.objective() + node_->objective().tolerance(lp.objective())) ||
           split_or_settle(point, bound);
  }

  /// One that is off its lower bound comes first: fixing it tends to fix many others. -1 if all are fixed.
  [[nodiscard]] int open_integer(std::span<const double> point) const {
    int found = -1;
    for (const int column : node_->integers()) {
      if (node_->domain().is_fixed(column)) continue;
      if (point[column] > node_->domain().lower(column) + 0.5) return column;
      if (found < 0) found = column;
    }
    return found;
  }

  bool split_or_settle(std::span<const double> point, double bound) {
    if (brancher.split_blindly(point)) return push_sides(bound);
    return node_->settle(point) || (!context->stopping() && give_up(bound));
  }

  bool give_up(double bound) {
    context->result().unsolved = std::min(context->result().unsolved, bound);
    return true;
  }

  void collect(const Solution& solution) {
    if (search_.most == 0) {
      if (solution.cost <= tie_limit_)
        Encoder{context->result().optima}(Listed(search_.problem.original, solution));
    } else if (solution.cost < node_->cutoff()) {
      Shared news{Shortlist(search_.most), {}};
      news.best.add({search_.problem.original, solution});
      context->share(news);
    }
  }

  const ListingTree& search_;
  std::unique_ptr<SolveNode> node_;
  double tie_limit_;
  std::optional<Domain::Mark> root_mark_;
  bool is_empty_ = false;
  std::vector<double> last_offered_;
};

ListingTree::Worker::Worker(const ListingTree& search) : impl_(std::make_unique<Impl>(search)) {}

ListingTree::Worker::~Worker() = default;

Bytes ListingTree::Worker::memory() const { return impl_->memory(); }

void ListingTree::Worker::explore(const Node& node, TreeContext<ListingTree>& context) {
  impl_->explore(node, context);
}

}  // namespace coppice::mip
