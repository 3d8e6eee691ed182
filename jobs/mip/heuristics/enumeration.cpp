// Depth-first searches on the domain alone. Of the node's LP they keep the solution, as the state to start
// from, and the reduced costs, as a bound.

#include <algorithm>
#include <cmath>
#include <optional>

#include "jobs/mip/heuristics/excursion.hpp"
#include "jobs/mip/heuristics/heuristics.hpp"
#include "jobs/mip/structure/choice_sets.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

class Enumeration {
 public:
  explicit Enumeration(Subproblem& subproblem)
      : node(subproblem),
        domain(node.domain()),
        reduced_costs(node.lp().reduced_costs().begin(), node.lp().reduced_costs().end()),
        box_lower_(node.lp().model().lower),
        box_upper_(node.lp().model().upper),
        bound_(node.lp().bound()) {}
  Enumeration(const Enumeration&) = delete;
  Enumeration& operator=(const Enumeration&) = delete;
  virtual ~Enumeration() = default;

  void run(Attempt& attempt) {
    const Excursion excursion(node);
    const std::int64_t start = domain.work();
    std::vector<std::pair<Domain::Mark, BoundChange>> owed;
    while (domain.work() - start + work < attempt.budget * entries_per_work && !node.is_interrupted()) {
      if (const std::optional<BoundChange> first = is_open() ? choose() : std::nullopt) {
        owed.emplace_back(domain.mark(), BoundChange{first->column, !first->is_upper,
                                                     first->value + (first->is_upper ? 1 : -1)});
        domain.tighten(*first);
      } else if (owed.empty()) {
        attempt.is_exhausted = attempt.closes_node = true;
        break;
      } else {
        domain.undo(owed.back().first);
        domain.tighten(owed.back().second);
        owed.pop_back();
      }
    }
    attempt.other_work = (domain.work() - start + work) / entries_per_work;
  }

 protected:
  /// The side to take first. If nothing is left to split, it offers the point and returns none.
  virtual std::optional<BoundChange> choose() = 0;

  Subproblem& node;
  Domain& domain;
  std::vector<double> reduced_costs;
  std::int64_t work = 0;

 private:
  /// Propagates, with the LP's cost row as one more row.
  bool is_open() {
    if (!node.propagate(node.cutoff())) return false;
    work += 3 * count_of(reduced_costs);
    double room = node.cutoff() - bound_;
    for (int column = 0; column < count_of(reduced_costs); ++column) {
      const double cost = reduced_costs[column];
      if (cost != 0)
        room -= cost * (cost > 0 ? domain.lower(column) - box_lower_[column]
                                 : domain.upper(column) - box_upper_[column]);
    }
    if (room <= 0) return false;
    for (int column = 0; column < count_of(reduced_costs); ++column) {
      const double cost = reduced_costs[column];
      if (std::abs(cost) * (domain.upper(column) - domain.lower(column)) <= room) continue;
      const double steps = round_down(room / std::abs(cost));
      domain.tighten(
          {column, cost > 0, cost > 0 ? domain.lower(column) + steps : domain.upper(column) - steps});
    }
    return domain.propagate();
  }

  std::vector<double> box_lower_;
  std::vector<double> box_upper_;
  double bound_;
};

/// At each node the state, moved into the bounds, is tried as a solution. Each row that it violates has
/// preferred inequalities: some of its columns must move. The search branches on a column of the shortest,
/// away from the state.
class StateEnumeration final : public Enumeration {
 public:
  explicit StateEnumeration(Subproblem& subproblem) : Enumeration(subproblem), point_(reduced_costs.size()) {
    for (const double value : node.lp().values()) state_.push_back(std::nearbyint(value));
  }

 private:
  std::optional<BoundChange> choose() override {
    for (int column = 0; column < count_of(point_); ++column)
      point_[column] = std::clamp(state_[column], domain.lower(column), domain.upper(column));
    std::optional<BoundChange> best;
    int fewest = count_of(point_) + 1;
    for (int constraint = domain.constraint_count() - 1; constraint >= 0; --constraint) {
      const Terms terms = domain.terms_of(constraint);
      work += count_of(terms);
      if (dot(terms, point_) <= domain.side_of(constraint) + feasibility_tolerance) continue;
      const auto [count, move] = moves_for(terms);
      if (count > 0 && count < fewest) std::tie(fewest, best) = std::pair(count, move);
    }
    if (best) return best;
    if (node.offer(point_)) state_ = point_;
    for (int column = 0; column < count_of(point_); ++column) {
      if (!domain.is_fixed(column))
        return BoundChange{column, true, std::min(point_[column], domain.upper(column) - 1)};
    }
    return {};
  }

  /// How many columns can lower the sum, and the step that does so at the least reduced cost per unit.
  [[nodiscard]] std::pair<int, BoundChange> moves_for(Terms terms) const {
    std::pair<int, BoundChange> moves;
    double least = infinity;
    for (const auto [column, value] : terms) {
      if (point_[column] == (value > 0 ? domain.lower(column) : domain.upper(column))) continue;
      ++moves.first;
      const double price = (std::abs(reduced_costs[column]) + 1e-9) / std::abs(value);
      if (price < least)
        std::tie(least, moves.second) =
            std::pair(price, BoundChange{column, value > 0, point_[column] - std::copysign(1, value)});
    }
    return moves;
  }

  std::vector<double> state_;
  std::vector<double> point_;
};

/// Chooses the cheapest member, by reduced cost, of the exact set with the fewest left.
class ChoiceEnumeration final : public Enumeration {
 public:
  ChoiceEnumeration(Subproblem& subproblem, std::vector<ChoiceSet> sets)
      : Enumeration(subproblem), sets_(std::move(sets)) {
    for (ChoiceSet& set : sets_) {
      std::ranges::stable_sort(set.columns, {}, [&, values = node.lp().values()](int column) {
        return std::pair(reduced_costs[column], -values[column]);
      });
    }
  }

 private:
  std::optional<BoundChange> choose() override {
    const auto is_open = [&](int column) { return !domain.is_fixed(column); };
    const ChoiceSet* best = nullptr;
    std::pair<bool, std::ptrdiff_t> least(true, std::ssize(reduced_costs) + 1);
    for (const ChoiceSet& set : sets_) {
      work += count_of(set.columns);
      const std::pair rank(!set.is_exact, std::ranges::count_if(set.columns, is_open));
      if (rank.second > 0 && rank < least) std::tie(best, least) = std::pair(&set, rank);
    }
    if (best != nullptr) return BoundChange{*std::ranges::find_if(best->columns, is_open), false, 1};
    // A binary outside the sets is a set of two.
    if (const auto loose = std::ranges::find_if(node.integers(), is_open); loose != node.integers().end())
      return reduced_costs[*loose] < 0 ? BoundChange{*loose, false, 1} : BoundChange{*loose, true, 0};
    node.offer(domain.lowers());
    return {};
  }

  std::vector<ChoiceSet> sets_;
};

bool has_only_integers_within(Subproblem& node, double least, double most) {
  const Milp& model = node.model();
  return node.integers().size() == model.cost.size() && !node.has_ray() &&
         std::ranges::all_of(node.integers(), [&](int column) {
           return model.lower[column] >= least && model.upper[column] <= most;
         });
}

}  // namespace

void enumerate_states(Subproblem& node, Attempt& attempt) {
  if (has_only_integers_within(node, -1e6, 1e6)) StateEnumeration(node).run(attempt);
}

void enumerate_choices(Subproblem& node, Attempt& attempt) {
  if (!has_only_integers_within(node, 0, 1)) return;
  std::vector<ChoiceSet> sets = find_choice_sets(node.model(), node.model_rows());
  if (!sets.empty()) ChoiceEnumeration(node, std::move(sets)).run(attempt);
}

}  // namespace coppice::mip
