#include <algorithm>
#include <cmath>

#include "engine/relax/sub_mip.hpp"
#include "jobs/mip/heuristics/sub_search.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

/// An integer, and the value to fix it at. Those of least rank go first.
struct Wish {
  double rank = 0;
  int column = 0;
  double value = 0;
};

/// The columns within the root's bounds. Continuous ones have the LP's, so a parameter stays where it is.
Milp root_box(Subproblem& node) {
  Milp box = node.model().without_rows();
  for (int column = 0; column < box.column_count(); ++column) {
    const bool is_integer = box.is_integer(column);
    box.lower[column] = is_integer ? node.root_bound(column, false) : node.lp().model().lower[column];
    box.upper[column] = is_integer ? node.root_bound(column, true) : node.lp().model().upper[column];
  }
  return box;
}

/// The model's own, without the columns that are fixed at 0.
void add_rows(Subproblem& node, Milp& part) {
  const Milp& model = node.model();
  std::vector<Term> terms;
  for (int row = 0; row < node.model_rows(); ++row) {
    terms.clear();
    std::ranges::copy_if(model.rows[row], std::back_inserter(terms), [&](const Term& term) {
      return part.lower[term.index] != 0 || part.upper[term.index] != 0;
    });
    part.add_row(terms, model.row_lower[row], model.row_upper[row]);
  }
}

/// Grants wishes until the attempt's share of the open integers is fixed, and presolves. A wish that
/// propagation refutes is passed over. None if no solution is left, or too much of the model.
std::optional<Reduced> narrow_down(Subproblem& node, std::vector<Wish> wishes, Attempt& attempt) {
  Milp part = root_box(node);
  const auto count_open = [&](std::span<const double> lower, std::span<const double> upper) {
    return static_cast<double>(
        std::ranges::count_if(node.integers(), [&](int column) { return lower[column] < upper[column]; }));
  };
  double open = count_open(part.lower, part.upper);
  const double most_open = open * (1 - attempt.fixed_share);
  std::ranges::sort(wishes, {}, [](const Wish& wish) { return std::pair(wish.rank, wish.column); });
  // Most columns of a wide model go unchecked, which keeps them out of the rows.
  for (const auto& [rank, column, value] : wishes) {
    if (open < 4 * most_open + 500) break;
    if (value == 0 && part.lower[column] == 0 && std::exchange(part.upper[column], 0) > 0) --open;
  }
  add_rows(node, part);
  attempt.other_work += 20 + static_cast<std::int64_t>(part.rows.nonzeros() / 100);
  Domain domain(part, part.row_count());
  domain.set_cutoff(node.cutoff());
  attempt.is_exhausted = true;
  if (!domain.propagate()) return {};
  open = count_open(domain.lowers(), domain.uppers());
  int refuted = 0;
  for (const auto& [rank, column, value] : wishes) {
    if (open <= most_open || refuted > 20) break;
    if (domain.is_fixed(column) || value < domain.lower(column) || value > domain.upper(column)) continue;
    const Domain::Mark mark = domain.mark();
    domain.fix(column, value);
    if (!domain.propagate()) {
      domain.undo(mark);
      ++refuted;
    }
    for (const Domain::Step& step : domain.trail().subspan(mark)) {
      const auto [other, is_upper, bound] = step.change;
      const bool is_last =
          domain.step_of(step.change.bound() ^ 1, domain.mark()) < &step - domain.trail().data();
      if (part.is_integer(other) && is_last && domain.is_fixed(other) && bound == domain.lower(other)) --open;
    }
  }
  if (open > 2 * most_open + 10) {
    attempt.is_exhausted = refuted > 20;
    return {};
  }
  for (const int column : node.integers())
    std::tie(part.lower[column], part.upper[column]) = std::pair(domain.lower(column), domain.upper(column));
  Reduced reduced(std::move(part));
  Toolbox tools{node.tools().switches};
  tools.switches.is_timed = false;
  for (const Plugin slow : {Plugin::components, Plugin::symmetry, Plugin::clique_merging, Plugin::probing})
    tools.switches.set(slow, false);
  if (!presolve(reduced, {}, tools)) return {};
  if (reduced.model.column_count() > 0) return reduced;
  node.offer(reduced.postsolve.expand({}));
  return {};
}

void search(Subproblem& node, std::vector<Wish> wishes, Attempt& attempt) {
  if (std::optional<Reduced> part = narrow_down(node, std::move(wishes), attempt))
    search_part(node, std::move(*part), attempt);
}

/// Columns that the LP has at their targets come first. Among those, a small reduced cost makes one the
/// likeliest to differ in a better solution, so it comes late.
std::vector<Wish> wishes_near_lp(Subproblem& node, std::span<const double> targets) {
  const std::span<const double> values = node.lp().values();
  const std::span<const double> reduced_costs = node.lp().reduced_costs();
  std::vector<Wish> wishes;
  for (const int column : node.integers()) {
    const double target = std::nearbyint(targets[column]);
    const double distance = std::abs(values[column] - target);
    const double luck = 0.5 + node.random().unit();
    wishes.push_back(
        {luck * (distance > integrality_tolerance ? distance : -std::abs(reduced_costs[column]) - 1e-9),
         column, target});
  }
  return wishes;
}

}  // namespace

void search_around_lp(Subproblem& node, Attempt& attempt) {
  search(node, wishes_near_lp(node, node.lp().values()), attempt);
}

void search_between(Subproblem& node, Attempt& attempt) {
  if (!node.incumbent().empty()) search(node, wishes_near_lp(node, node.incumbent()), attempt);
}

void search_between_by_cbc(Subproblem& node, Attempt& attempt) {
  if (node.incumbent().empty()) return;
  const std::optional<Reduced> part = narrow_down(node, wishes_near_lp(node, node.incumbent()), attempt);
  if (!part) return;
  const SubMipOutcome outcome =
      search_sub_mip(part->model, {node.cutoff(), attempt.nodes, attempt.budget}, node.interrupt());
  if (outcome.solution) node.offer(part->postsolve.expand(*outcome.solution));
  attempt.other_work += 5 * outcome.work;
  attempt.is_exhausted = outcome.exhausted;
}

void search_mutation(Subproblem& node, Attempt& attempt) {
  if (node.incumbent().empty()) return;
  std::vector<Wish> wishes;
  // Columns that are off their lower bounds go first, because those decide what the rest can do.
  for (const int column : node.integers()) {
    const double value = std::nearbyint(node.incumbent()[column]);
    wishes.push_back({node.random().unit() + (value > node.model().lower[column] ? 0 : 0.5), column, value});
  }
  search(node, std::move(wishes), attempt);
}

void search_vicinity(Subproblem& node, Attempt& attempt) {
  if (node.incumbent().empty() || node.fractional().empty()) return;
  const Milp& model = node.model();
  const SparseMatrix columns = model.rows.transposed(model.column_count());
  std::vector<int> order{node.fractional()[node.random().below(count_of(node.fractional()))]};
  std::vector<int> places(model.cost.size(), model.column_count());
  std::vector<bool> is_seen(node.model_rows());
  places[order.front()] = 0;
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const Term& entry : columns[order[next]]) {
      // A row that holds much of the model says nothing of what is near.
      if (entry.index >= node.model_rows() || is_seen[entry.index] ||
          5 * model.rows[entry.index].size() > places.size())
        continue;
      is_seen[entry.index] = true;
      for (const Term& term : model.rows[entry.index]) {
        if (places[term.index] < model.column_count()) continue;
        places[term.index] = count_of(order);
        order.push_back(term.index);
      }
    }
  }
  std::vector<Wish> wishes;
  for (const int column : node.integers())
    wishes.push_back(
        {node.random().unit() - places[column], column, std::nearbyint(node.incumbent()[column])});
  search(node, std::move(wishes), attempt);
}

}  // namespace coppice::mip
