#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/search/tree.hpp"
#include "jobs/mip/branching.hpp"
#include "jobs/mip/heuristics/portfolio.hpp"
#include "jobs/mip/path.hpp"

namespace coppice::mip {

/// The walk through a tree of LPs. A worker takes the best open node of its rank and plunges from there,
/// depth first on a stack of its own, while the bounds stay close to that node's. What is left on the stack
/// then goes back to the engine. A derived class says what becomes of each node.
///
/// The search's Node is or extends TreeNode, and its Shared has `pseudocosts`.
template <class Search>
class Plunger {
 public:
  Plunger(const Plunger&) = delete;
  Plunger& operator=(const Plunger&) = delete;
  virtual ~Plunger() = default;

  /// See tree.hpp.
  [[nodiscard]] Bytes memory() const {
    Bytes bytes;
    if (!has_plunged_) return bytes;
    Encoder encoder(bytes);
    encoder(brancher, portfolio, nodes_seen_);
    subproblem_.save_experience(encoder);
    return bytes;
  }

 protected:
  using Node = Search::Node;

  /// A node on the stack. Its path holds only what it adds to the first `parent_path` bytes of path_.
  struct Open {
    Node node;
    double bound = 0;
    int depth = 0;
    std::size_t parent_path = 0;
    Domain::Mark parent_mark = 0;
    bool basis_is_loaded = false;
  };

  /// A plunge takes the nodes within `reach`, as a share of the way from its first bound to the cutoff.
  Plunger(Subproblem& node, double reach)
      : pseudocosts(node.model().column_count()),
        brancher(node, pseudocosts),
        portfolio(node, pseudocosts),
        subproblem_(node),
        reach_(reach),
        iteration_cost_(iteration_cost(node.model())) {}

  /// Whether the node is still of use, by the latest solutions. It may raise the node's bound.
  virtual bool is_alive(Open& open) = 0;
  /// A node whose bound reaches this is of no use.
  [[nodiscard]] virtual double cutoff() const = 0;
  /// Closes or splits `current`, whose bounds and basis are in place. Returns false if it was interrupted and
  /// is still open.
  virtual bool process(bool starts_plunge) = 0;

  /// The domain must be at the root.
  void plunge_from(const Node& start) {
    if (!std::exchange(has_plunged_, true) && !context->memory().empty()) {
      Decoder decoder(context->memory());
      decoder(brancher, portfolio, nodes_seen_);
      subproblem_.load_experience(decoder);
    }
    counted_work_ = work();
    open_ = 0;
    path_.clear();
    Node& first = push(context->bound(), 0).node;
    first = start;
    if (first.path.size() > 16 * subproblem_.model().cost.size()) compact_path(first.path);
    plunge();
    if (context->must_yield() || subproblem_.lp().work() >= next_trade_) trade_pseudocosts();
  }

  /// Replaces `current` by the brancher's two sides. Returns true, for process() to pass on.
  bool push_sides(double bound) {
    subproblem_.lp().save_basis(current.node.basis);
    current.node.path.clear();
    current.node.has_ray = subproblem_.has_ray();
    for (const int side : {1, 0}) {
      Open& open = push(bound, current.depth);
      open.basis_is_loaded = side == 0;
      open.node = current.node;
      for (const BoundChange& change : brancher.sides[side].changes) append_to_path(open.node.path, change);
      open.node.distance = brancher.sides[side].distance;
    }
    return true;
  }

  /// After push_sides().
  Open& side_on_stack(int side) { return stack_[open_ - 1 - side]; }

  /// Learns from the first LP of `current`, given its parent's.
  void observe_branching(LpStatus status, double parent_bound) {
    brancher.observe(last_change_, current.node.distance, status, parent_bound);
  }

  bool may_run_heuristics(bool starts_plunge) {
    return (starts_plunge || ++nodes_seen_ % 64 == 0) && !context->should_yield();
  }

  std::vector<double> point_in_bounds(std::span<const double> near = {}) {
    const Domain& domain = subproblem_.domain();
    std::vector<double> point(subproblem_.model().cost.size());
    for (int column = 0; column < count_of(point); ++column)
      point[column] = std::clamp(near.empty() ? 0 : near[column], domain.lower(column), domain.upper(column));
    return point;
  }

  void trade_pseudocosts() {
    typename Search::Shared news;
    news.pseudocosts = pseudocosts.take_news();
    context->share(news);
    context->read_shared([&](const Search::Shared& known) {
      pseudocosts.learn(known.pseudocosts);
      next_trade_ = subproblem_.lp().work() + 500 + count_of(known.pseudocosts) / 10;
    });
  }

  TreeContext<Search>* context = nullptr;
  Open current;
  Pseudocosts pseudocosts;
  Brancher brancher;
  Portfolio portfolio;

 private:
  /// After this many nodes a plunge still goes down, but backtracks no more.
  static constexpr int longest_plunge = 100;
  /// Handing over copies the path for each node of the stack, which must not take long.
  static constexpr std::size_t deepest_stack = 300;

  void plunge() {
    for (int explored = 0; open_ > 0;) {
      Open& next = stack_[open_ - 1];
      if (!is_alive(next)) {
        --open_;
      } else if (explored > 0 &&
                 (open_ > deepest_stack || (open_ > 1 ? context->should_yield() : context->must_yield()))) {
        return hand_over_all(true);
      } else if (explored > 0 && !context->short_of_memory() && !is_worth_a_plunge(next, explored)) {
        if (!next.basis_is_loaded || open_ == 1) return hand_over_all(false);
        context->hand_over(whole(next), next.bound);
        --open_;
      } else {
        if (explored == 0) first_bound_ = next.bound;
        std::swap(current, next);
        --open_;
        enter();
        if (!process(explored++ == 0)) {
          std::swap(current, push(0, 0));
          return hand_over_all(true);
        }
        context->count_nodes();
        if (context->is_deterministic()) count_work();
      }
    }
  }

  [[nodiscard]] std::int64_t work() const { return subproblem_.lp().work() + portfolio.other_work(); }

  void count_work() {
    const std::int64_t before = std::exchange(counted_work_, work());
    context->count_work(iteration_cost_ * static_cast<double>(counted_work_ - before));
  }

  [[nodiscard]] bool is_worth_a_plunge(const Open& next, int explored) const {
    if (!next.basis_is_loaded && explored > longest_plunge) return false;
    const double least = first_bound_;
    if (cutoff() == infinity || least == -infinity)
      return next.basis_is_loaded || explored < longest_plunge / 2;
    return next.bound <= least + reach_ * (cutoff() - least);
  }

  void enter() {
    Domain& domain = subproblem_.domain();
    domain.undo(current.parent_mark);
    path_.resize(current.parent_path);
    path_.insert(path_.end(), current.node.path.begin(), current.node.path.end());
    for (Decoder changes(current.node.path); !changes.done(); ++current.depth) {
      domain.tighten(last_change_ = read_from_path(changes));
    }
    subproblem_.set_has_ray(current.node.has_ray);
    if (!current.basis_is_loaded) subproblem_.lp().load_basis(current.node.basis);
  }

  /// Entries are reused, so that their buffers are too.
  Open& push(double bound, int depth) {
    if (open_ == stack_.size()) stack_.emplace_back();
    Open& open = stack_[open_++];
    open.bound = bound;
    open.depth = depth;
    open.parent_path = path_.size();
    open.parent_mark = subproblem_.domain().mark();
    open.basis_is_loaded = false;
    return open;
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
        context->keep(whole(open), open.bound);
      } else {
        context->hand_over(whole(open), open.bound);
      }
    }
    open_ = 0;
  }

  Subproblem& subproblem_;
  double reach_;
  double iteration_cost_;
  bool has_plunged_ = false;
  std::int64_t counted_work_ = 0;
  double first_bound_ = 0;  ///< of this plunge
  std::int64_t next_trade_ = 0;
  unsigned nodes_seen_ = 0;
  std::vector<Open> stack_;
  std::size_t open_ = 0;  ///< the entries of the stack that are in use
  Bytes path_;            ///< of the current node
  BoundChange last_change_;
  Node whole_;
};

}  // namespace coppice::mip
