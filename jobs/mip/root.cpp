#include "jobs/mip/root.hpp"

#include <algorithm>
#include <memory>

#include "jobs/mip/formulation.hpp"
#include "jobs/mip/heuristics/heuristics.hpp"
#include "jobs/mip/solve_node.hpp"

namespace coppice::mip {
namespace {

using Stage = RootState::Stage;

constexpr int most_restarts = 5;
constexpr std::int64_t sub_mip_budget = 3000;
/// On a smaller model the tree is quicker than a sub-MIP.
constexpr int least_columns_for_sub_mip = 30;
/// Presolve runs again when this share of the integers has become fixed.
constexpr double restart_share = 0.2;
/// A long LP is saved between runs of this many iterations, if a snapshot is due.
constexpr int iterations_between_saves = 5000;

/// One turn of a worker at the root.
template <class Search>
class Root {
 public:
  Root(const Problem& problem, RootState state, TreeContext<Search>& context)
      : problem_(problem), state_(std::move(state)), context_(context) {}

  void run() {
    while (state_.stage != Stage::done) {
      if (!step()) return;
      if (state_.stage != Stage::done && (context_.must_yield() || worth_saving())) {
        leave_node();
        context_.keep(state_, state_.bound);
        return;
      }
    }
    leave_node();
    context_.result().open = std::move(state_);
  }

 private:
  /// Cgl and Cbc cannot be interrupted, so work that took long is committed before they are called.
  bool worth_saving() { return node_ && node_->lp().work() > 4 * iterations_between_saves; }

  /// Returns false if the search is over.
  bool step() {
    if (state_.stage == Stage::formulate) {
      state_.strengthened.reduced = Reduced(formulate(problem_.original));
      state_.stage = Stage::presolve;
    }
    if (state_.stage == Stage::presolve) return run_presolve();
    if (!node_) enter_node();
    LpStatus status = node_->solve();
    if (status == LpStatus::optimal) {
      note_bound();
      status = work_on_lp();
    }
    if (status == LpStatus::pruned) return false;
    if (status == LpStatus::unbounded || status == LpStatus::failed) give_up_on_lp(status);
    return true;
  }

  bool run_presolve() {
    Strengthened& strengthened = state_.strengthened;
    if (!presolve(strengthened.reduced, {.all_integer_choices = Search::is_for_list})) return false;
    strengthened.model_rows = strengthened.model().row_count();
    strengthened.objective = Objective(strengthened.model());
    state_.stage = Stage::first_solutions;
    return true;
  }

  LpStatus work_on_lp() {
    if (node_->fractional().empty()) {
      state_.stage = Stage::done;  // the tree's first node knows how to close it
      return LpStatus::optimal;
    }
    if (state_.stage == Stage::cuts) {
      bool worthwhile = false;
      const auto loop = [&](int count, const auto& body) { context_.parallel_for(count, body); };
      const LpStatus status = state_.cuts.run(*node_, loop, worthwhile);
      if (status != LpStatus::optimal) return status;
      note_bound();
      round_by_locks(*node_);
      if (!worthwhile) state_.stage = Stage::last_solutions;
      return status;
    }
    const bool is_first = state_.stage == Stage::first_solutions;
    LpStatus status = LpStatus::optimal;
    if (!Search::is_for_list) status = is_first ? find_first_solutions() : find_last_solutions();
    if (status != LpStatus::optimal) return status;
    node_->fix_by_reduced_costs();
    status = node_->solve();
    if (status != LpStatus::optimal) return status;
    state_.stage = is_first ? Stage::cuts : Stage::done;
    restart_if_many_fixed();
    return status;
  }

  LpStatus dive_once(DiveRule rule) {
    const std::int64_t budget = 1000 + 2 * node_->model_rows();
    dive(*node_, rule, Pseudocosts(node_->model().column_count()), budget);
    return node_->solve();
  }

  LpStatus find_first_solutions() {
    round_by_locks(*node_);
    round_and_propagate(*node_);
    const LpStatus status = node_->solve();
    return status == LpStatus::optimal && state_.restarts == 0 ? dive_once(DiveRule::vector_length) : status;
  }

  LpStatus find_last_solutions() {
    LpStatus status = dive_once(DiveRule::fewest_locks);
    if (status == LpStatus::optimal && node_->incumbent().empty()) status = dive_once(DiveRule::guided);
    for (const auto kind : {NeighbourhoodSearch::Kind::rens, NeighbourhoodSearch::Kind::rins}) {
      if (status != LpStatus::optimal || node_->model().column_count() < least_columns_for_sub_mip) break;
      NeighbourhoodSearch().run(*node_, kind, sub_mip_budget);
      status = node_->solve();
    }
    return status;
  }

  void restart_if_many_fixed() {
    const auto fixed = std::ranges::count_if(node_->integers(),
                                             [&](int column) { return node_->domain().is_fixed(column); });
    if (state_.restarts == most_restarts ||
        static_cast<double>(fixed) < restart_share * count_of(node_->integers()))
      return;
    drop_cuts();
    leave_node();
    state_.basis.clear();
    state_.cuts = {};
    ++state_.restarts;
    state_.stage = Stage::presolve;
  }

  /// The tree can go on without an LP solution. If cuts were the trouble, it is better off without them.
  void give_up_on_lp(LpStatus status) {
    if (status == LpStatus::failed) {
      drop_cuts();
      node_->lp().load_basis({});
    }
    state_.stage = Stage::done;
  }

  void drop_cuts() {
    std::vector<int> cuts;
    for (int row = node_->model_rows(); row < node_->lp().model().row_count(); ++row) cuts.push_back(row);
    node_->lp().remove_rows(cuts);
  }

  void note_bound() {
    if (node_->lp().bound() <= state_.bound) return;
    state_.bound = node_->lp().bound();
    context_.share({infinity, {}, node_->objective().round_up(state_.bound), {}});
  }

  void enter_node() {
    const Interrupt interrupt = [this] {
      return context_.stopping() ||
             (++iterations_ > iterations_between_saves && is_first_lp() && context_.must_yield());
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
  }

  bool is_first_lp() { return node_->lp().work() == 0; }

  /// Moves the LP's bounds, cuts and basis into the state.
  void leave_node() {
    if (!node_) return;
    node_->lp().save_basis(state_.basis);
    Milp model = node_->lp().model();
    node_.reset();
    state_.strengthened.reduced.model = std::move(model);
  }

  const Problem& problem_;
  RootState state_;
  TreeContext<Search>& context_;
  std::unique_ptr<SolveNode> node_;
  std::int64_t iterations_ = 0;
};

}  // namespace

template <bool IsForList>
void BasicRoot<IsForList>::Worker::explore(const RootState& state, TreeContext<BasicRoot>& context) const {
  Root(problem, state, context).run();
}

template struct BasicRoot<false>;
template struct BasicRoot<true>;

}  // namespace coppice::mip
