#include "jobs/mip/branch_and_cut.hpp"

#include <cmath>

#include "jobs/mip/branching.hpp"
#include "jobs/mip/heuristics/portfolio.hpp"
#include "jobs/mip/path.hpp"

namespace coppice::mip {
namespace {

/// After this many nodes a plunge still goes down, but backtracks no more.
constexpr int longest_plunge = 100;
/// Handing over copies the path for each node of the stack, which must not take long.
constexpr std::size_t deepest_stack = 300;
/// A plunge takes the nodes within this share of the way from its first bound to the cutoff.
constexpr double plunge_reach = 0.5;

}  // namespace

/// A worker takes the best open node of its rank and plunges from there, depth first on a stack of its own,
/// while the bounds stay close to that node's. What is left on the stack then goes back to the engine.
class BranchAndCut::Worker::Impl {
 public:
  explicit Impl(const BranchAndCut& search)
      : search_(search),
        node_(search.problem, search.strengthened,
              {[this] { return context_->stopping(); },
               [this](const Knowledge& news) { context_->share(news); }},
              search.problem.seed),
        pseudocosts_(node_.model().column_count()),
        brancher_(node_, pseudocosts_),
        portfolio_(node_, pseudocosts_) {}

  void explore(const Node& start, TreeContext<BranchAndCut>& context) {
    context_ = &context;
    learn_incumbent();
    if (is_within_gap(context.bound())) return;
    if (!is_prepared_) prepare(start);
    if (!go_to_root()) return;
    open_ = 0;
    path_.clear();
    Node& first = push(context.bound(), 0).node;
    first = start;
    if (first.path.size() > 16 * node_.model().cost.size()) compact_path(first.path);
    plunge();
    if (context.must_yield() || node_.lp().work() >= next_trade_) trade_pseudocosts();
  }

 private:
  /// A node on the stack. Its path holds only what it adds to the first `parent_path` bytes of path_.
  struct Open {
    Node node;
    double bound = 0;
    int depth = 0;
    std::size_t parent_path = 0;
    Domain::Mark parent_mark = 0;
    bool basis_is_loaded = false;
  };

  /// Solves the root LP once, for its reduced costs: with each better incumbent they fix more columns.
  void prepare(const Node& start) {
    trade_pseudocosts();
    node_.random() = Random(search_.problem.seed + start.path.size() + start.basis.size());
    node_.lp().load_basis(search_.root_basis);
    if (node_.lp().solve() == LpStatus::optimal) {
      root_bound_ = node_.lp().bound();
      root_reduced_costs_.assign(node_.lp().reduced_costs().begin(), node_.lp().reduced_costs().end());
    }
    is_prepared_ = true;
    is_exhausted_ = !node_.domain().propagate();
    root_mark_ = node_.domain().mark();
  }

  /// Returns false if no better solution is left anywhere.
  bool go_to_root() {
    Domain& domain = node_.domain();
    domain.undo(root_mark_);
    node_.set_has_ray(false);
    if (!is_exhausted_ && node_.cutoff() < root_fixed_at_ && !root_reduced_costs_.empty()) {
      root_fixed_at_ = node_.cutoff();
      node_.fix_by_reduced_costs(root_bound_, root_reduced_costs_, node_.model());
      domain.set_cutoff(node_.cutoff());
      is_exhausted_ = !domain.propagate();
      root_mark_ = domain.mark();
    }
    return !is_exhausted_;
  }

  void plunge() {
    for (int explored = 0; open_ > 0;) {
      learn_incumbent();
      Open& next = stack_[open_ - 1];
      if (next.bound >= node_.cutoff() || is_within_gap(next.bound)) {
        --open_;
      } else if (explored > 0 &&
                 (open_ > deepest_stack || (open_ > 1 ? context_->should_yield() : context_->must_yield()))) {
        return hand_over_all(true);
      } else if (explored > 0 && !context_->short_of_memory() && !is_worth_a_plunge(next, explored)) {
        if (!next.basis_is_loaded || open_ == 1) return hand_over_all(false);
        context_->hand_over(whole(next), next.bound);
        --open_;
      } else {
        std::swap(current_, next);
        --open_;
        if (!process(explored++ == 0)) {
          std::swap(current_, push(0, 0));
          return hand_over_all(true);
        }
        context_->count_nodes();
      }
    }
  }

  [[nodiscard]] bool is_worth_a_plunge(const Open& next, int explored) const {
    if (!next.basis_is_loaded && explored > longest_plunge) return false;
    const double least = context_->bound();
    if (node_.cutoff() == infinity || least == -infinity)
      return next.basis_is_loaded || explored < longest_plunge / 2;
    return next.bound <= least + plunge_reach * (node_.cutoff() - least);
  }

  /// Closes or splits the current node. Returns false if it was interrupted and is still open.
  bool process(bool starts_plunge) {
    enter();
    LpStatus status = node_.solve();
    observe_branching(status);
    if (status == LpStatus::optimal && !node_.fractional().empty()) {
      round_by_locks(node_);
      const bool may_pause = (starts_plunge || ++nodes_seen_ % 64 == 0) && !context_->should_yield();
      if (may_pause && portfolio_.run_if_due()) status = node_.solve();
    }
    if (status == LpStatus::unbounded) {
      // The ray counts only if it keeps to the sets, so these are decided first.
      if (brancher_.split_open_set()) return push_sides(-infinity);
      node_.set_has_ray(current_.node.has_ray = true);
      status = node_.solve();
    }
    switch (status) {
      case LpStatus::optimal: return close_or_split();
      case LpStatus::pruned: return true;
      case LpStatus::unfinished: return false;
      default: return split_or_settle(point_in_bounds(), current_.bound);
    }
  }

  void enter() {
    Domain& domain = node_.domain();
    domain.undo(current_.parent_mark);
    path_.resize(current_.parent_path);
    path_.insert(path_.end(), current_.node.path.begin(), current_.node.path.end());
    for (Decoder changes(current_.node.path); !changes.done(); ++current_.depth) {
      domain.tighten(last_change_ = read_from_path(changes));
    }
    node_.set_has_ray(current_.node.has_ray);
    if (!current_.basis_is_loaded) node_.lp().load_basis(current_.node.basis);
  }

  void observe_branching(LpStatus status) {
    const double distance = current_.node.distance;
    if (distance == 0 || node_.has_ray() || current_.bound == -infinity) return;
    double reached = status == LpStatus::optimal ? node_.lp().bound() : infinity;
    if (status == LpStatus::pruned) reached = node_.cutoff();
    if (std::isfinite(reached)) {
      pseudocosts_.observe(last_change_.column, !last_change_.is_upper,
                           (reached - current_.bound) / distance);
    }
  }

  bool close_or_split() {
    Lp& lp = node_.lp();
    const double bound = node_.has_ray() ? -infinity : std::max(current_.bound, lp.bound());
    if (bound >= node_.cutoff() || is_within_gap(bound)) return true;
    node_.fix_by_reduced_costs();
    if (!node_.domain().propagate()) return true;
    if (brancher_.split_solution(current_.depth)) return push_sides(bound);

    // The LP solution looks feasible. The node is closed only if it still is, at that cost, once rounded.
    const std::optional<double> cost = node_.offer(lp.values());
    if (cost && *cost <= lp.objective() + node_.objective().tolerance(lp.objective())) return true;
    return bound >= node_.cutoff() || split_or_settle(lp.values(), bound);
  }

  bool split_or_settle(std::span<const double> point, double bound) {
    if (brancher_.split_blindly(point)) return push_sides(bound);
    if (node_.settle(point_in_bounds(point))) return true;
    if (context_->stopping()) return false;
    context_->result().unsolved = std::min(context_->result().unsolved, bound);
    return true;
  }

  std::vector<double> point_in_bounds(std::span<const double> near = {}) {
    std::vector<double> point(node_.model().cost.size());
    for (int column = 0; column < count_of(point); ++column) {
      point[column] = std::clamp(near.empty() ? 0 : near[column], node_.domain().lower(column),
                                 node_.domain().upper(column));
    }
    return point;
  }

  /// Entries are reused, so that their buffers are too.
  Open& push(double bound, int depth) {
    if (open_ == stack_.size()) stack_.emplace_back();
    Open& open = stack_[open_++];
    open.bound = bound;
    open.depth = depth;
    open.parent_path = path_.size();
    open.parent_mark = node_.domain().mark();
    open.basis_is_loaded = false;
    return open;
  }

  bool push_sides(double bound) {
    node_.lp().save_basis(basis_);
    for (const int side : {1, 0}) {
      Open& open = push(bound, current_.depth);
      open.basis_is_loaded = side == 0;
      open.node.path.clear();
      for (const BoundChange& change : brancher_.sides[side].changes) append_to_path(open.node.path, change);
      open.node.basis = basis_;
      open.node.distance = brancher_.sides[side].distance;
      open.node.has_ray = node_.has_ray();
    }
    return true;
  }

  const Node& whole(const Open& open) {
    whole_ = open.node;
    whole_.path.insert(whole_.path.begin(), path_.begin(),
                       path_.begin() + static_cast<std::ptrdiff_t>(open.parent_path));
    return whole_;
  }

  void hand_over_all(bool keep_last) {
    for (std::size_t at = 0; at < open_; ++at) {
      const Open& open = stack_[at];
      if (keep_last && at + 1 == open_) {
        context_->keep(whole(open), open.bound);
      } else {
        context_->hand_over(whole(open), open.bound);
      }
    }
    open_ = 0;
  }

  /// If so, the node is given up, and its bound goes into the result.
  bool is_within_gap(double bound) {
    const double best = node_.best_cost();
    const double reachable = node_.objective().round_up(bound);
    if (search_.problem.gap == 0 || best == infinity ||
        best - reachable > search_.problem.gap * std::abs(best))
      return false;
    context_->result().within_gap = std::min(context_->result().within_gap, reachable);
    return true;
  }

  void learn_incumbent() {
    if (context_->cutoff() >= node_.cutoff()) return;
    context_->read_shared([&](const Knowledge& knowledge) { node_.learn(knowledge); });
  }

  void trade_pseudocosts() {
    context_->share({infinity, {}, -infinity, pseudocosts_.take_news()});
    context_->read_shared([&](const Knowledge& knowledge) {
      pseudocosts_.learn(knowledge.pseudocosts);
      next_trade_ = node_.lp().work() + 500 + count_of(knowledge.pseudocosts) / 10;
    });
  }

  const BranchAndCut& search_;
  TreeContext<BranchAndCut>* context_ = nullptr;
  Subproblem node_;
  Pseudocosts pseudocosts_;
  Brancher brancher_;
  Portfolio portfolio_;
  std::int64_t next_trade_ = 0;
  unsigned nodes_seen_ = 0;

  bool is_prepared_ = false;
  bool is_exhausted_ = false;
  double root_bound_ = -infinity;
  std::vector<double> root_reduced_costs_;
  double root_fixed_at_ = infinity;  ///< the cutoff that the root's bounds reflect
  Domain::Mark root_mark_ = 0;

  std::vector<Open> stack_;
  std::size_t open_ = 0;  ///< the entries of the stack that are in use
  Open current_;
  Bytes path_;  ///< of the current node
  BoundChange last_change_;
  Bytes basis_;
  Node whole_;
};

BranchAndCut::Worker::Worker(const BranchAndCut& search) : impl_(std::make_unique<Impl>(search)) {}

BranchAndCut::Worker::~Worker() = default;

void BranchAndCut::Worker::explore(const Node& node, TreeContext<BranchAndCut>& context) {
  impl_->explore(node, context);
}

}  // namespace coppice::mip
