// Parts of a model that share no row multiply the size of one tree, but only add up if each has its own.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "jobs/mip/heuristics/sub_search.hpp"
#include "jobs/mip/presolve/draft.hpp"

namespace coppice::mip {
namespace {

constexpr int most_columns = 1000;
constexpr int most_nodes = 5000;
constexpr std::int64_t work_per_component = 20'000;
constexpr std::int64_t most_component_work = 200'000;

struct Component {
  std::vector<int> columns;
  std::vector<int> rows;
};

/// The smallest first.
std::vector<Component> components_of(const Milp& model) {
  std::vector<int> leaders(model.cost.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](int column) {
    while (leaders[column] != column) column = leaders[column] = leaders[leaders[column]];
    return column;
  };
  for (int row = 0; row < model.row_count(); ++row) {
    const int first = leader_of(model.rows[row].front().index);
    for (const Term& term : model.rows[row]) leaders[leader_of(term.index)] = first;
  }
  std::vector<Component> components;
  std::vector<int> numbers(leaders.size(), -1);
  for (int column = 0; column < model.column_count(); ++column) {
    int& number = numbers[leader_of(column)];
    if (number < 0) {
      number = count_of(components);
      components.emplace_back();
    }
    components[number].columns.push_back(column);
  }
  for (int row = 0; row < model.row_count(); ++row)
    components[numbers[leader_of(model.rows[row].front().index)]].rows.push_back(row);
  std::ranges::stable_sort(components, {},
                           [](const Component& component) { return component.columns.size(); });
  return components;
}

Milp model_of(const Milp& whole, const Component& component) {
  Milp part;
  for (const int column : component.columns)
    part.add_column(whole.cost[column], whole.lower[column], whole.upper[column], whole.is_integer(column));
  for (const int row : component.rows) {
    std::vector<Term> terms(whole.rows[row].begin(), whole.rows[row].end());
    for (Term& term : terms)
      term.index = static_cast<int>(std::ranges::lower_bound(component.columns, term.index) -
                                    component.columns.begin());
    part.add_row(terms, whole.row_lower[row], whole.row_upper[row]);
  }
  return part;
}

/// Keeps the best solution of a component. The errors of all components add up, so its tolerances are finer
/// than those of a solve.
class Keeper final : public Subproblem {
 public:
  explicit Keeper(const Strengthened& part) : Subproblem(part, {}, 0) {}

  std::optional<double> offer(std::span<const double> point) override {
    constexpr double fine = 1e-9;
    const Milp& part = model();
    const std::vector<double> whole = expand(point);
    for (int row = 0; row < part.row_count(); ++row) {
      const double activity = dot(part.rows[row], whole);
      if (std::max(part.row_lower[row] - activity, activity - part.row_upper[row]) > fine) return {};
    }
    for (int column = 0; column < part.column_count(); ++column) {
      if (std::max(part.lower[column] - whole[column], whole[column] - part.upper[column]) > fine) return {};
    }
    const double cost = part.cost_of(whole);
    const double cutoff =
        objective().step() > 0 ? objective().cutoff(cost) : cost - objective().tolerance(cost) / 1000;
    if (cost < best_cost()) aim(cost, cutoff, whole);
    return cost;
  }
};

}  // namespace

/// A component without a solution is left to the search, which proves that with more care.
void solve_components(Draft& draft) {
  if (!draft.keeps_one_optimum() || !draft.model().sets.empty()) return;
  std::vector<Component> components = components_of(draft.model());
  components.pop_back();
  std::int64_t work = 0;
  for (const Component& component : components) {
    if (count_of(component.columns) > most_columns || work > most_component_work) return;
    const Milp part = model_of(draft.model(), component);
    const Strengthened strengthened{Reduced(part), part.row_count(), Objective(part)};
    Keeper keeper(strengthened);
    Attempt attempt{.budget = work_per_component, .nodes = most_nodes};
    search_part(keeper, Reduced(part), attempt);
    work += 1 + attempt.other_work;
    if (!attempt.is_exhausted || keeper.incumbent().empty()) continue;
    for (int at = 0; const int column : component.columns) {
      const double value = std::clamp(keeper.incumbent()[at], part.lower[at], part.upper[at]);
      draft.narrow(column, value, value);
      ++at;
    }
  }
}

}  // namespace coppice::mip
