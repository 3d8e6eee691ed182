#include "jobs/mip/root.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include "jobs/mip/branching.hpp"
#include "jobs/mip/crew.hpp"
#include "jobs/mip/formulation.hpp"
#include "jobs/mip/heuristics/opening.hpp"

namespace coppice::mip {
namespace {

using Stage = RootState::Stage;

constexpr int most_restarts = 8;
/// Presolve runs again when this share of the integers has become fixed.
constexpr double restart_share = 0.2;
/// Cuts that double the rows must close this share of the gap.
constexpr double share_of_gap_per_growth = 0.15;
/// From this size on the first LP may take long, so a solution is sought without it.
constexpr std::size_t large_nonzeros = 50'000;
/// Its iterations times the model's entries. That takes about as long as the cuts of a small root.
constexpr std::int64_t short_tree_entries = 20'000'000;
/// A long LP is saved between runs of this many iterations, if a snapshot is due.
constexpr int iterations_between_saves = 5000;

/// One turn of a worker at the root.
template <class Search>
class Root {
 public:
  Root(const Problem& problem, RootState state, TreeContext<Search>& context)
      : problem_(problem),
        state_(std::move(state)),
        context_(context),
        loop_([&context](int count, const auto& body) { context.parallel_for(count, body); }) {}

  void run() {
    bool is_open = true;
    do {
      is_open = step();
      count_work();
    } while (is_open && state_.stage != Stage::done && !context_.must_yield() && !worth_saving());
    leave_node();
    if (is_open && state_.stage != Stage::done) {
      context_.keep(state_, state_.bound);
    } else if (is_open) {
      state_.cuts = {};
      context_.result().open = std::move(state_);
    }
  }

 private:
  /// Some steps cannot be interrupted, so work that took long is committed before the next.
  bool worth_saving() { return node_ && node_->lp().work() > 4 * iterations_between_saves; }

  /// Presolve, cuts and heuristics are taken for a few passes over the model each.
  void count_work() {
    const std::int64_t iterations = node_ ? node_->lp().work() : 0;
    const std::int64_t more = std::max<std::int64_t>(iterations - std::exchange(counted_, iterations), 0);
    context_.count_work(iteration_cost(state_.strengthened.model()) * static_cast<double>(300 + more));
  }

  /// Returns false if the search is over.
  bool step() {
    if (state_.stage == Stage::formulate) {
      state_.strengthened.reduced = Reduced(formulate(problem_.original));
      state_.strengthened.switches = problem_.switches;
      state_.stage = Stage::presolve;
    }
    if (state_.stage == Stage::presolve) return run_presolve();
    if (!node_) enter_node();
    LpStatus status = solve();
    if (status == LpStatus::optimal) status = work_on_lp();
    if (status == LpStatus::pruned) return false;
    if (status == LpStatus::unbounded || status == LpStatus::failed) give_up_on_lp(status);
    return true;
  }

  LpStatus solve() {
    context_.read_shared([&](const Knowledge& knowledge) { node_->learn(knowledge); });
    const LpStatus status = node_->solve();
    if (status == LpStatus::optimal && node_->lp().bound() > state_.bound) {
      state_.bound = node_->lp().bound();
      context_.share({infinity, {}, node_->objective().round_up(state_.bound), {}});
    }
    return status;
  }

  bool run_presolve() {
    Strengthened& strengthened = state_.strengthened;
    const Postsolve before = strengthened.reduced.postsolve;
    Toolbox tools{problem_.switches};
    if (state_.restarts > 0) tools.switches.set(Plugin::symmetry, false);
    const bool is_feasible =
        presolve(strengthened.reduced, {.all_integer_choices = Search::is_for_list}, tools);
    context_.result().statistics.merge(tools.statistics);
    if (!is_feasible) return false;
    state_.cuts.pool.translate(before, strengthened.reduced.postsolve, strengthened.model());
    strengthened.model_rows = strengthened.model().row_count();
    strengthened.objective = Objective(strengthened.model());
    state_.stage = Stage::first_solutions;
    return true;
  }

  LpStatus work_on_lp() {
    const Stage stage = state_.stage;
    if (node_->fractional().empty()) {
      state_.stage = Stage::done;  // the tree's first node knows how to close it
      return LpStatus::optimal;
    }
    if (stage == Stage::pseudocosts) {
      if (!cuts_pay()) state_.cuts.withdraw(*node_);
      const LpStatus status = solve();
      if (status != LpStatus::optimal) return status;
      state_.bound = node_->lp().bound();  // pseudocosts measure from it
      try_branches();
      state_.stage = Stage::done;
      return LpStatus::optimal;
    }
    bool goes_on = false;
    if (stage == Stage::cuts) {
      const LpStatus status = state_.cuts.run(*node_, loop_, goes_on);
      if (status != LpStatus::optimal) return status;
      round_by_locks(*node_);
    } else if (!Search::is_for_list && find_solutions(stage)) {
      return LpStatus::pruned;
    }
    if (const LpStatus status = solve(); status != LpStatus::optimal) return status;
    node_->fix_by_reduced_costs();
    if (!node_->domain().propagate()) return LpStatus::pruned;
    if (!goes_on) state_.stage = static_cast<Stage>(static_cast<int>(stage) + 1);
    restart_if_many_fixed(stage == Stage::last_solutions ? restart_share : 2.5 * restart_share);
    return LpStatus::optimal;
  }

  /// Returns whether that has closed the root.
  bool find_solutions(Stage stage) {
    const bool is_first = stage == Stage::first_solutions;
    if (is_first && state_.restarts > 0) return false;
    if (is_first && closes_by_short_tree()) return true;
    const double before = node_->best_cost();
    run(is_first ? first_errands(*node_) : last_errands(*node_, state_.restarts));
    if (solve() == LpStatus::optimal && node_->best_cost() < before)
      run_heuristic(Plugin::local_search, *node_, {.budget = 200});
    return !is_first && solve() == LpStatus::optimal && enumerate_without_lp(*node_);
  }

  bool closes_by_short_tree() {
    const auto entries = static_cast<std::int64_t>(node_->model().rows.nonzeros());
    Attempt attempt{.budget = short_tree_entries / (entries + 1000), .nodes = 1 << 20};
    run_heuristic(Plugin::short_tree, *node_, attempt);
    if (attempt.visited == 0) return attempt.closes_node;
    context_.count_nodes(attempt.visited);
    context_.count_work(iteration_cost(node_->model()) * static_cast<double>(attempt.other_work));
    return attempt.closes_node;
  }

  void run(std::span<const Errand> errands) {
    run_errands(*node_, errands, loop_, [this] { return context_.stopping(); });
  }

  /// Cuts slow every node down, so they must close a share of the gap that grows with what they add to the
  /// LP.
  bool cuts_pay() {
    const Milp& lp = node_->lp().model();
    if (node_->cutoff() == infinity || lp.row_count() == node_->model_rows()) return true;
    const double closed =
        (node_->lp().bound() - state_.cuts.first_bound) / (node_->cutoff() - state_.cuts.first_bound);
    const double growth = static_cast<double>(lp.row_count()) / node_->model_rows() - 1;
    return closed >= share_of_gap_per_growth * std::min(growth, 1.5);
  }

  /// The strong branching of the tree's first node, in parts.
  void try_branches() {
    constexpr int parts = 2;
    if (Search::is_for_list || count_of(node_->fractional()) < 10 * parts) return;
    std::array<Errand, parts> errands;
    for (int part = 0; part < parts; ++part) {
      errands[part] = [this, part](Subproblem& node) {
        Pseudocosts pseudocosts(node.model().column_count());
        Brancher(node, pseudocosts).try_share_of_columns(part, parts);
        context_.share({infinity, {}, -infinity, pseudocosts.take_news()});
      };
    }
    run(errands);
  }

  void restart_if_many_fixed(double share) {
    const auto fixed = std::ranges::count_if(node_->integers(),
                                             [&](int column) { return node_->domain().is_fixed(column); });
    if (state_.restarts == most_restarts || static_cast<double>(fixed) < share * count_of(node_->integers()))
      return;
    state_.cuts.withdraw(*node_);
    node_->pass_bounds_to_lp();
    leave_node();
    state_.basis.clear();
    state_.cuts.stalled = 0;
    ++state_.restarts;
    state_.stage = Stage::presolve;
  }

  /// The tree can go on without an LP solution. If cuts were the trouble, it is better off without them.
  void give_up_on_lp(LpStatus status) {
    if (status == LpStatus::failed) {
      state_.cuts.withdraw(*node_);
      node_->lp().load_basis({});
    }
    state_.stage = Stage::done;
  }

  void enter_node() {
    const Interrupt interrupt = [this] {
      if (!is_first_lp_ || ++iterations_ <= iterations_between_saves) return context_.stopping();
      context_.count_work(iteration_cost(state_.strengthened.model()));
      return context_.must_yield();
    };
    if constexpr (Search::is_for_list) {
      node_ = std::make_unique<SolveNode>(problem_, state_.strengthened, interrupt,
                                          SolveNode::Collect([](const Solution&) {}));
    } else {
      node_ = std::make_unique<SolveNode>(problem_, state_.strengthened, interrupt,
                                          [this](const Knowledge& news) { context_.share(news); });
    }
    node_->lp().load_basis(state_.basis);
    context_.read_shared([&](const Knowledge& knowledge) { node_->learn(knowledge); });
    const std::size_t nonzeros = node_->model().rows.nonzeros();
    if (!Search::is_for_list && state_.basis.empty() && node_->incumbent().empty() &&
        nonzeros > large_nonzeros)
      run_heuristic(Plugin::feasibility_jump, *node_, {.budget = static_cast<std::int64_t>(nonzeros / 15)});
    is_first_lp_ = true;
    is_first_lp_ = solve() == LpStatus::unfinished;
  }

  /// Moves the LP's bounds, cuts and basis into the state.
  void leave_node() {
    if (!node_) return;
    context_.result().statistics.merge(node_->tools().statistics);
    node_->lp().save_basis(state_.basis);
    Milp model = node_->lp().model();
    node_.reset();
    state_.strengthened.reduced.model = std::move(model);
  }

  const Problem& problem_;
  RootState state_;
  TreeContext<Search>& context_;
  Loop loop_;
  std::unique_ptr<SolveNode> node_;
  std::int64_t iterations_ = 0;
  std::int64_t counted_ = 0;
  bool is_first_lp_ = false;
};

}  // namespace

template <bool IsForList>
void BasicRoot<IsForList>::Worker::explore(const RootState& state, TreeContext<BasicRoot>& context) const {
  Root(problem, state, context).run();
}

template struct BasicRoot<false>;
template struct BasicRoot<true>;

}  // namespace coppice::mip
