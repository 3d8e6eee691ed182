#include "jobs/sensitivity/dual.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/random.hpp"
#include "engine/model/rational.hpp"

namespace coppice::sensitivity {
namespace {

constexpr int largest_exact_basis = 40;
/// With more rows, generating columns converges too slowly, and the LP's multipliers stay.
constexpr int most_moving_multipliers = 100;
/// Of all the tables that a screen keeps.
constexpr int most_table_entries = 4'000'000;

/// Solves the equations, each of which ends in its right-hand side. Empty if they are singular.
std::vector<Rational> solve_exactly(std::vector<std::vector<Rational>> equations) {
  const std::size_t size = equations.size();
  for (std::size_t step = 0; step < size; ++step) {
    const auto pivot = std::find_if(equations.begin() + static_cast<std::ptrdiff_t>(step), equations.end(),
                                    [&](const auto& equation) { return equation[step] != 0; });
    if (pivot == equations.end()) return {};
    std::swap(*pivot, equations[step]);
    for (std::size_t other = 0; other < size; ++other) {
      const Rational factor = other == step ? Rational() : -equations[other][step] / equations[step][step];
      for (std::size_t at = step; at <= size && factor != 0; ++at)
        equations[other][at] += factor * equations[step][at];
    }
  }
  std::vector<Rational> solution;
  solution.reserve(size);
  for (std::size_t at = 0; at < size; ++at) solution.push_back(equations[at][size] / equations[at][at]);
  return solution;
}

/// Weights of the tight rows that are whole on every basic column map the rows to a cyclic group, in which
/// those columns vanish. Random whole numbers there most likely give the largest such group.
void add_basis_factor(const Relaxation& relaxation, const Lp& lp, int most_order, Dual& dual) {
  const Milp& model = relaxation.model;
  std::vector<int> tight;
  for (int row = 0; row < model.row_count(); ++row) {
    if (!lp.is_slack(row)) tight.push_back(row);
  }
  if (count_of(tight) > largest_exact_basis ||
      std::ranges::any_of(tight, [&](int row) { return relaxation.units[row] == 0; }))
    return;
  std::vector<std::vector<Rational>> equations;
  Random random(1);
  for (int column = 0; column < model.column_count(); ++column) {
    if (!lp.is_basic(column)) continue;
    std::vector<Rational>& equation = equations.emplace_back();
    for (const int row : tight) {
      const auto term = std::ranges::find(model.rows[row], column, &Term::index);
      equation.emplace_back(term == model.rows[row].end() ? 0.0 : term->value);
    }
    equation.emplace_back(equations.size() == 1 ? 1 : random.below(1000));
  }
  if (equations.size() != tight.size()) return;
  const std::vector<Rational> weights = solve_exactly(std::move(equations));
  Rational measure = 1;
  for (const Rational& weight : weights) measure = common_measure(measure, weight);
  const Rational whole_order = 1 / measure;
  int order = static_cast<int>(static_cast<double>(std::min<Rational>(whole_order, most_order)));
  while ((whole_order / order).denominator() != 1) --order;
  if (order == 1) return;
  dual.group.extend(order);
  for (std::size_t at = 0; at < weights.size(); ++at) {
    const Rational turns = weights[at] * whole_order / order;
    dual.images[tight[at]] = static_cast<int>(static_cast<double>((turns - turns.floor()) * order));
  }
}

/// The Lagrangean's solution at some multipliers.
struct Evaluation {
  Evaluation(const Relaxation& relaxation, const Dual& dual) {
    const Lagrangean lagrangean(relaxation, dual);
    GroupTable table(dual.group, true);
    for (const Lagrangean::Variable& variable : lagrangean.variables) table.add(variable.step);
    if (table[lagrangean.target] == infinity) return;  // only rounding can lose the optimum
    bound = lagrangean.base + table[lagrangean.target];
    const std::vector<int> counts = table.counts(lagrangean.target);
    std::vector<double> point;
    point.reserve(counts.size());
    for (const Lagrangean::Variable& variable : lagrangean.variables)
      point.push_back(variable.start + variable.way * counts[point.size()]);
    const Milp& model = relaxation.model;
    for (int row = 0; row < model.row_count(); ++row)
      residuals.push_back(point[model.column_count() + row] - dot(model.rows[row], point));
  }

  double bound = -infinity;
  std::vector<double> residuals;  ///< per row: the bound's slope in its multiplier
};

/// Keeps a multiplier to the sign that the row's sides allow.
std::pair<double, double> multiplier_range(const Milp& model, int row) {
  return {std::isinf(model.row_upper[row]) ? 0 : -infinity, std::isinf(model.row_lower[row]) ? 0 : infinity};
}

/// The paper's LP (6): the multipliers and then the bound. A column without a bound must not gain by leaving.
Milp master_of(const Milp& model, double optimum) {
  Milp master;
  for (int row = 0; row < model.row_count(); ++row) master.add_column(0, 0, 0, false);
  master.add_column(-1, -infinity, optimum, false);
  const SparseMatrix columns = model.rows.transposed(model.column_count());
  for (int column = 0; column < model.column_count(); ++column) {
    const double lower = std::isinf(model.lower[column]) ? model.cost[column] : -infinity;
    const double upper = std::isinf(model.upper[column]) ? model.cost[column] : infinity;
    if (std::isfinite(lower) || std::isfinite(upper)) master.add_row(columns[column], lower, upper);
  }
  return master;
}

/// Each step stays in a box around the best multipliers, which grows while it is in the way.
void ascend(const Relaxation& relaxation, double optimum, const Interrupt& interrupt, Dual& best) {
  const Milp& model = relaxation.model;
  const int rows = model.row_count();
  const double tolerance = 1e-9 * (1 + std::abs(optimum));
  Lp master(master_of(model, optimum), interrupt);
  Dual trial = best;
  double reach = optimum - best.bound;  // what one multiplier's move may change the reduced costs by
  for (int round = 0; round < 30 + 4 * rows; ++round) {
    const Evaluation here(relaxation, trial);
    if (here.bound == -infinity) return;
    if (here.bound > best.bound) {
      reach *= round > 0 ? 1.5 : 1;
      best = trial;
      best.bound = here.bound;
    }
    if (best.bound >= optimum - tolerance || rows > most_moving_multipliers) return;
    Cut cut{{{rows, 1}}, here.bound};
    for (int row = 0; row < rows; ++row) {
      if (here.residuals[row] != 0) cut.terms.push_back({row, -here.residuals[row]});
      cut.upper -= here.residuals[row] * trial.multipliers[row];
      double largest = 1e-3;
      for (const Term& term : model.rows[row]) largest = std::max(largest, std::abs(term.value));
      const auto [least, most] = multiplier_range(model, row);
      master.set_bounds(row, std::max(least, best.multipliers[row] - reach / largest),
                        std::min(most, best.multipliers[row] + reach / largest));
    }
    master.add_cuts({&cut, 1});
    if (master.solve() != LpStatus::optimal || -master.objective() <= best.bound + tolerance) return;
    for (int row = 0; row < rows; ++row)
      trial.multipliers[row] =
          std::clamp(master.values()[row], master.model().lower[row], master.model().upper[row]);
  }
}

/// Adds the smallest factor in which the Lagrangean's solution breaks a row, if the cap allows one.
bool enlarge(const Relaxation& relaxation, int most_order, Dual& dual) {
  const std::vector<double> residuals = Evaluation(relaxation, dual).residuals;
  for (int factor = 2; factor <= std::min(most_order / dual.group.order(), 100); ++factor) {
    int chosen = -1;
    for (int row = 0; row < count_of(residuals); ++row) {
      const auto weight = [&](int at) { return std::abs(residuals[at] * dual.multipliers[at]); };
      if (relaxation.units[row] > 0 && std::fmod(residuals[row], factor) != 0 &&
          (chosen < 0 || weight(row) > weight(chosen)))
        chosen = row;
    }
    if (chosen < 0) continue;
    dual.images[chosen] += dual.group.order();
    dual.group.extend(factor);
    return true;
  }
  return false;
}

}  // namespace

Dual solve_dual(const Relaxation& relaxation, double optimum, int most_order, const Interrupt& interrupt) {
  const Milp& model = relaxation.model;
  Dual dual{{}, std::vector<int>(model.row_lower.size()), {}};
  Lp lp(model, interrupt);
  if (lp.solve() != LpStatus::optimal) return {};
  for (int row = 0; row < model.row_count(); ++row) {
    const auto [least, most] = multiplier_range(model, row);
    dual.multipliers.push_back(std::clamp(lp.duals()[row], least, most));
  }
  dual.bound = Evaluation(relaxation, dual).bound;
  if (dual.bound == -infinity) return {};
  most_order = std::clamp(most_table_entries / (1 + model.column_count() + model.row_count()), 1, most_order);
  add_basis_factor(relaxation, lp, most_order, dual);
  const auto has_gap = [&] { return dual.bound < optimum - 1e-9 * (1 + std::abs(optimum)); };
  for (bool is_new = dual.group.order() > 1;
       has_gap() && !interrupt() && (is_new || enlarge(relaxation, most_order, dual)); is_new = false)
    ascend(relaxation, optimum, interrupt, dual);
  return dual;
}

}  // namespace coppice::sensitivity
