#include "jobs/mip/heuristics/sub_search.hpp"

#include <algorithm>

#include "jobs/mip/branching.hpp"
#include "jobs/mip/cuts/rounds.hpp"

namespace coppice::mip {
namespace {

constexpr int most_rounds = 3;

/// It has no strong branching, which would use up the budget before a plunge has reached a leaf.
class SubSearch final : public Subproblem {
 public:
  SubSearch(Subproblem& parent, const Strengthened& part, const Attempt& attempt)
      : Subproblem(part, parent.interrupt(), parent.random().bits()),
        parent_(parent),
        budget_(attempt.budget),
        most_nodes_(attempt.nodes),
        pseudocosts_(model().column_count()),
        brancher_(*this, pseudocosts_, 0) {
    if (attempt.pseudocosts != nullptr) pseudocosts_.inherit(*attempt.pseudocosts, part.reduced.postsolve);
    follow_parent();
  }

  /// Returns whether it came to the end.
  bool run(std::span<const Cut> cuts) {
    if (!cuts.empty()) lp().add_cuts(cuts);
    LpStatus status = solve(work_left());
    budget_ += lp().work();
    CutRounds rounds;
    const Loop loop = [](int count, const auto& body) {
      for (int at = 0; at < count; ++at) body(at);
    };
    for (bool goes_on = true;
         goes_on && status == LpStatus::optimal && !fractional().empty() && rounds.done < most_rounds;)
      status = rounds.run(*this, loop, goes_on);
    if (status != LpStatus::optimal) return status == LpStatus::pruned;
    learn_clauses_from_here();
    const Domain::Mark root = domain().mark();
    Open first{lp().bound(), {}, 0, {}};
    lp().save_basis(first.basis);
    for (push(std::move(first)); !open_.empty(); domain().undo(root)) {
      std::ranges::pop_heap(open_, std::greater(), &Open::bound);
      Open next = std::move(open_.back());
      open_.pop_back();
      if (next.bound < cutoff() && !plunge(std::move(next))) return false;
    }
    return !has_doubts_;
  }

  [[nodiscard]] int visited() const { return visited_; }

  std::optional<double> offer(std::span<const double> point) override {
    const double before = parent_.best_cost();
    const std::optional<double> cost = parent_.offer(expand(point));
    if (parent_.best_cost() < before) nodes_left_ = std::max(nodes_left_, most_nodes_ / 2);
    follow_parent();
    return cost;
  }

 private:
  struct Open {
    double bound = 0;
    std::vector<BoundChange> path;
    double distance = 0;
    Bytes basis;
  };

  void follow_parent() { aim(parent_.best_cost(), parent_.cutoff(), parent_.incumbent()); }
  int work_left() { return static_cast<int>(std::clamp<std::int64_t>(budget_ - lp().work(), 0, 1 << 30)); }

  void push(Open node) {
    open_.push_back(std::move(node));
    std::ranges::push_heap(open_, std::greater(), &Open::bound);
  }

  /// Returns false at a limit.
  bool plunge(Open node) {
    lp().load_basis(node.basis);
    for (const BoundChange& change : node.path) domain().tighten(change);
    while (--nodes_left_ >= 0 && work_left() > 0) {
      ++visited_;
      const LpStatus status = solve(work_left());
      if (!node.path.empty()) brancher_.observe(node.path.back(), node.distance, status, node.bound);
      if (status != LpStatus::optimal) return status == LpStatus::pruned;
      if (fractional().empty()) {
        const std::optional<double> cost = offer(lp().values());
        has_doubts_ |= !cost || *cost > lp().objective() + objective().tolerance(*cost) / 1000;
        return true;
      }
      round_by_locks(*this);
      node.bound = lp().bound();
      fix_by_reduced_costs();
      if (node.bound >= cutoff() || !domain().propagate() ||
          !brancher_.split_solution(count_of(node.path) + 1))
        return true;
      const auto& [near, far] = brancher_.sides;
      Open other{node.bound, node.path, far.distance, {}};
      other.path.push_back(far.changes.front());
      lp().save_basis(other.basis);
      push(std::move(other));
      node.distance = near.distance;
      domain().tighten(node.path.emplace_back(near.changes.front()));
    }
    return false;
  }

  Subproblem& parent_;
  std::int64_t budget_;
  int most_nodes_;
  int nodes_left_ = most_nodes_;
  int visited_ = 0;
  bool has_doubts_ = false;  ///< a leaf was not as good as its LP said, once rounded
  Pseudocosts pseudocosts_;
  Brancher brancher_;
  std::vector<Open> open_;  ///< a heap
};

}  // namespace

void search_whole(Subproblem& node, Attempt& attempt) {
  Milp whole = node.model().without_rows();
  whole.lower.assign(node.domain().lowers().begin(), node.domain().lowers().end());
  whole.upper.assign(node.domain().uppers().begin(), node.domain().uppers().end());
  for (int row = 0; row < node.model_rows(); ++row)
    whole.add_row(node.model().rows[row], node.model().row_lower[row], node.model().row_upper[row]);
  search_part(node, Reduced(std::move(whole)), attempt);
  attempt.closes_node = attempt.is_exhausted;
}

void search_part(Subproblem& node, Reduced part, Attempt& attempt) {
  const int rows = part.model.row_count();
  const Objective objective(part.model);
  Strengthened strengthened{std::move(part), rows, objective, node.tools().switches};
  strengthened.switches.is_timed = false;
  for (const Plugin slow :
       {Plugin::disjunctive, Plugin::exact_knapsack, Plugin::zero_half, Plugin::set_branching})
    strengthened.switches.set(slow, false);
  SubSearch search(node, strengthened, attempt);
  CutPool cuts;
  std::vector<Cut> rows_of_lp;
  const Milp& lp = node.lp().model();
  for (int row = node.model_rows(); row < lp.row_count(); ++row)
    rows_of_lp.push_back({{lp.rows[row].begin(), lp.rows[row].end()}, lp.row_upper[row]});
  cuts.add(std::move(rows_of_lp), -1, node.model());
  cuts.translate(Postsolve(node.model().column_count()), strengthened.reduced.postsolve,
                 strengthened.model());
  attempt.is_exhausted = search.run(cuts.take_all());
  attempt.visited = search.visited();
  attempt.other_work +=
      search.lp().work() + static_cast<std::int64_t>(strengthened.model().rows.nonzeros() / 10);
}

}  // namespace coppice::mip
