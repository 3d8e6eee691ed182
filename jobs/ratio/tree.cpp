#include "jobs/ratio/tree.hpp"

#include <array>
#include <cmath>

#include "jobs/mip/pseudocosts.hpp"
#include "jobs/mip/solutions.hpp"
#include "jobs/mip/tolerances.hpp"
#include "jobs/ratio/relaxation.hpp"

namespace coppice::ratio {

/// Goes depth first for a while, and then gives its open nodes to the best-first queue.
///
/// The relaxation of a node is below the incumbent just if `top - incumbent bottom` can be negative there. So
/// one LP decides a node, and the relaxation's own value is found only for the nodes that are given away.
class Tree::Worker::Impl {
 public:
  explicit Impl(const Tree& tree)
      : tree_(tree),
        relaxation_(tree.root.model, tree.quotient, [this] { return context_->stopping(); }),
        lp_(relaxation_.lp()),
        pseudocosts_(tree.root.model.column_count()) {
    lp_.load_basis(tree.root.basis);
  }

  void explore(const Node& node, TreeContext<Tree>& context) {
    constexpr int most_nodes = 1000;
    context_ = &context;
    context.read_shared([&](const Shared& shared) {
      pseudocosts_.learn(shared.pseudocosts);
      learn(shared.best);
    });
    undo(0);
    for (const Range& range : node.box) narrow(range);
    stack_.clear();
    push({}, context.bound());
    for (int nodes = 0; !stack_.empty() && nodes < most_nodes; ++nodes) {
      if (revision_ != context.revision()) {
        revision_ = context.revision();
        context.read_shared([&](const Shared& shared) { learn(shared.best); });
      }
      const Open open = enter_last();
      if (open.bound >= level_) continue;
      if (process(open, nodes == 0)) {
        context.count_nodes();
      } else {
        push({}, open.bound);
      }
      count_work();
      if (context.should_yield()) break;
    }
    give_away();
    context.share({{}, pseudocosts_.take_news()});
  }

 private:
  struct Branch {
    Range range{.column = -1};
    bool is_up = false;
    double distance = 0;  ///< from the parent's solution
    double excess = 0;    ///< the parent's least `top - level bottom`
    double level = NAN;
  };
  struct Open {
    std::size_t mark = 0;  ///< in the trail
    Branch branch;
    double bound = 0;
  };

  void narrow(const Range& range) {
    trail_.push_back({range.column, lp_.model().lower[range.column], lp_.model().upper[range.column]});
    lp_.set_bounds(range.column, range.lower, range.upper);
  }

  void undo(std::size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back())
      lp_.set_bounds(trail_.back().column, trail_.back().lower, trail_.back().upper);
  }

  void push(const Branch& branch, double bound) { stack_.push_back({trail_.size(), branch, bound}); }

  Open enter_last() {
    const Open open = stack_.back();
    stack_.pop_back();
    undo(open.mark);
    if (open.branch.range.column >= 0) narrow(open.branch.range);
    return open;
  }

  void count_work() {
    const std::int64_t before = std::exchange(work_, lp_.work());
    context_->count_work(static_cast<double>(work_ - before) * iteration_cost(lp_.model()));
  }

  bool learn(const Incumbent& incumbent) {
    if (!incumbent.value || best_.merge(incumbent) == Gain::none) return false;
    const auto& [top, bottom, top_step, bottom_step] = tree_.quotient;
    level_ = best_.rough();
    const double size = size_at(top, best_.point) + std::abs(level_) * size_at(bottom, best_.point);
    if (tree_.quotient.is_exact()) {
      const Rational step = common_measure(top_step, *incumbent.value * bottom_step);
      cutoff_ = -std::max(0.9 * static_cast<double>(step), 1e-14 * size);
    } else {
      cutoff_ = -1e-10 * size - 1e-9 * std::min(spread_of(top.terms).second, 1.0);
    }
    return true;
  }

  /// False if the node must be taken up again.
  bool process(const Open& open, bool is_first) {
    double bound = open.bound;
    LpStatus status{};
    if (best_.value) {
      status = relaxation_.probe(level_, cutoff_);
      if (status == LpStatus::optimal)
        bound = std::max(bound, bound_from(level_, relaxation_.bound(), tree_.root.least));
      observe(open.branch, status);
    } else {
      status = rate(bound);
    }
    if (status == LpStatus::pruned) return true;
    if (status == LpStatus::unfinished) return false;
    if (status != LpStatus::optimal) return split_blindly(bound) || settle(bound);
    if ((is_first || !best_.value) && round()) return false;
    if (best_.value) fix_by_reduced_costs();
    if (split(bound)) return true;

    // The solution looks whole. If it is a better one, the node may hold more at the new level.
    std::optional<mip::Solution> solution =
        mip::certify(tree_.original, {lp_.values().begin(), lp_.values().end()});
    if (solution && offer(std::move(solution->values))) return false;
    const bool is_rated = solution && best_.value;
    if (is_rated && !tree_.quotient.is_exact() && lp_.objective() >= relaxation_.to_lp(10 * cutoff_))
      return true;
    return split_blindly(bound) || is_rated || settle(bound);
  }

  /// Raises the bound to that of the relaxation.
  LpStatus rate(double& bound) {
    const Relaxation::Optimum optimum = relaxation_.solve(std::isinf(bound) ? 0 : bound, tree_.root.least);
    bound = std::max(bound, optimum.bound);
    return optimum.status;
  }

  bool offer(std::vector<double> point) {
    if (!learn(tree_.quotient.rate(std::move(point)))) return false;
    context_->share({best_, {}});
    return true;
  }

  /// True if the LP's solution gives a better one with all integers rounded down, or all up.
  bool round() {
    return std::ranges::any_of(std::array{mip::round_down, mip::round_up}, [&](const auto& to_whole) {
      std::vector<double> point(lp_.values().begin(), lp_.values().end());
      for (int column = 0; column < count_of(point); ++column) {
        if (lp_.model().is_integer(column)) point[column] = to_whole(point[column]);
      }
      std::optional<mip::Solution> solution = mip::certify(tree_.original, std::move(point));
      return solution && offer(std::move(solution->values));
    });
  }

  void observe(const Branch& branch, LpStatus status) {
    if (branch.level != level_ || (status != LpStatus::optimal && status != LpStatus::pruned)) return;
    const double reached = status == LpStatus::optimal ? relaxation_.bound() : cutoff_;
    pseudocosts_.observe(branch.range.column, branch.is_up, (reached - branch.excess) / branch.distance);
  }

  void fix_by_reduced_costs() {
    const Milp& model = lp_.model();
    const double room = relaxation_.to_lp(cutoff_) - lp_.bound();
    const std::span<const double> costs = lp_.reduced_costs();
    for (int column = 0; column < model.column_count(); ++column) {
      const double lower = model.lower[column];
      const double upper = model.upper[column];
      const double cost = costs[column];
      if (!(std::abs(cost) * (upper - lower) > room) || !model.is_integer(column)) continue;
      const double reach = mip::round_down(room / std::abs(cost));
      if (reach >= std::min(upper - lower, 1e9) || std::isinf(cost > 0 ? lower : upper)) continue;
      narrow(cost > 0 ? Range{column, lower, lower + reach} : Range{column, upper - reach, upper});
    }
  }

  /// On the fractional column whose sides promise the most, if there is one.
  bool split(double bound) {
    constexpr std::size_t most_trials = 8;
    constexpr int trial_iterations = 30;
    const Milp& model = lp_.model();
    const std::span<const double> values = lp_.values();
    fractional_.clear();
    untried_.clear();
    for (int column = 0; column < model.column_count(); ++column) {
      const double value = values[column];
      if (value <= model.lower[column] || value >= model.upper[column] || !model.is_integer(column) ||
          !mip::is_fractional(value))
        continue;
      fractional_.push_back(column);
      if (pseudocosts_.observations(column) < 2 && untried_.size() < most_trials) untried_.push_back(column);
    }
    if (fractional_.empty()) return false;
    const auto part_of = [&](int column) { return values[column] - std::floor(values[column]); };
    if (best_.value && fractional_.size() > 1 && !untried_.empty()) {
      const double cutoff = relaxation_.to_lp(cutoff_);
      const auto rise = [&](double seen) {
        return std::min(seen, cutoff - lp_.bound()) * relaxation_.unit();
      };
      for (const auto [column, down, up] : lp_.try_branches(untried_, cutoff, trial_iterations)) {
        pseudocosts_.observe(column, false, rise(down) / part_of(column));
        pseudocosts_.observe(column, true, rise(up) / (1 - part_of(column)));
      }
    }
    const double dust = 1e-6 * pseudocosts_.mean();
    const int column = std::ranges::max(fractional_, {}, [&](int candidate) {
      return (dust + pseudocosts_.estimate(candidate, false) * part_of(candidate)) *
             (dust + pseudocosts_.estimate(candidate, true) * (1 - part_of(candidate)));
    });
    push_sides(column, values[column], bound, best_.value ? level_ : NAN);
    return true;
  }

  /// The nearer side comes next. `level` is that of the solved LP, if the sides can be compared with it.
  void push_sides(int column, double value, double bound, double level) {
    const double below = std::floor(value);
    const double excess = std::isnan(level) ? 0 : relaxation_.bound();
    const Branch down{{column, lp_.model().lower[column], below}, false, value - below, excess, level};
    const Branch up{{column, below + 1, lp_.model().upper[column]}, true, below + 1 - value, excess, level};
    push(down.distance < up.distance ? up : down, bound);
    push(down.distance < up.distance ? down : up, bound);
  }

  /// For a node that rounding errors keep open. False if all integers are fixed.
  bool split_blindly(double bound) {
    const Milp& model = lp_.model();
    std::vector<double> values(lp_.values().begin(), lp_.values().end());
    values.resize(model.cost.size());
    fractional_.clear();
    for (int column = 0; column < model.column_count(); ++column) {
      values[column] = std::clamp(values[column], model.lower[column], model.upper[column]);
      if (model.is_integer(column) && model.lower[column] < model.upper[column] &&
          std::abs(values[column]) < 1e15)
        fractional_.push_back(column);
    }
    if (fractional_.empty()) return false;
    const int column =
        std::ranges::max(fractional_, {}, [&](int at) { return std::abs(std::remainder(values[at], 1)); });
    push_sides(column, std::min(std::floor(values[column]), model.upper[column] - 1) + 0.5, bound, NAN);
    return true;
  }

  /// Closes a node without an LP's help, or gives it up.
  bool settle(double bound) {
    const Milp& model = lp_.model();
    if (model.lower != model.upper) {
      context_->result().merge({bound});
    } else if (std::optional<mip::Solution> solution = mip::certify(tree_.original, model.lower)) {
      offer(std::move(solution->values));
    }
    return true;
  }

  void give_away() {
    const Milp& whole = tree_.root.model;
    const Milp& model = lp_.model();
    while (!stack_.empty()) {
      double bound = enter_last().bound;
      if ((!context_->stopping() && rate(bound) == LpStatus::pruned) || bound >= level_) continue;
      Node node;
      for (int column = 0; column < model.column_count(); ++column) {
        if (model.lower[column] != whole.lower[column] || model.upper[column] != whole.upper[column])
          node.box.push_back({column, model.lower[column], model.upper[column]});
      }
      context_->hand_over(node, bound);
    }
    count_work();
  }

  const Tree& tree_;
  TreeContext<Tree>* context_ = nullptr;
  Relaxation relaxation_;
  Lp& lp_;
  mip::Pseudocosts pseudocosts_;
  Incumbent best_;
  double level_ = infinity;  ///< the incumbent's value
  double cutoff_ = 0;        ///< a better point has `top - level bottom` below this
  std::uint64_t revision_ = 0;
  std::int64_t work_ = 0;
  std::vector<Open> stack_;
  std::vector<Range> trail_;  ///< the bounds that were replaced
  std::vector<int> fractional_;
  std::vector<int> untried_;
};

Tree::Worker::Worker(const Tree& tree) : impl_(std::make_unique<Impl>(tree)) {}

Tree::Worker::~Worker() = default;

void Tree::Worker::explore(const Node& node, TreeContext<Tree>& context) { impl_->explore(node, context); }

}  // namespace coppice::ratio
