#include <algorithm>
#include <bit>
#include <cmath>
#include <ranges>
#include <unordered_map>

#include "engine/base/random.hpp"
#include "jobs/mip/activity.hpp"
#include "jobs/mip/lattice.hpp"
#include "jobs/mip/presolve/draft.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

/// Larger implied bounds would only make the LP harder to solve accurately.
constexpr double largest_implied_bound = 1e8;

void turn_into_bounds(Draft& draft, int row) {
  const Milp& model = draft.model();
  const auto [column, value] = model.rows[row].front();
  if (!draft.may_derive(column)) return;
  double lower = (value > 0 ? model.row_lower[row] : model.row_upper[row]) / value;
  double upper = (value > 0 ? model.row_upper[row] : model.row_lower[row]) / value;
  if (model.is_integer(column)) {
    // The tolerance belongs to the row: with a large coefficient it is a much smaller one for the column.
    const double slack = feasibility_tolerance / std::max(1.0, std::abs(value));
    lower = std::ceil(lower - slack - 1e-15 * std::abs(lower));
    upper = std::floor(upper + slack + 1e-15 * std::abs(upper));
  }
  draft.narrow(column, lower, upper);
  draft.drop(row);
}

/// A row of integers takes only multiples of its coefficients' common step.
void round_sides(Draft& draft, int row) {
  const Milp& model = draft.model();
  const Terms terms = model.rows[row];
  if (!std::ranges::all_of(terms, [&](const Term& term) { return model.is_integer(term.index); })) return;
  const double step = common_step(terms | std::views::transform(&Term::value));
  if (step < 100 * feasibility_tolerance) return;
  const auto round_inwards = [&](double upper) {
    if (std::abs(upper / step) > 1e13) return upper;
    const double rounded =
        step * std::floor((upper + feasibility_tolerance + 1e-15 * std::abs(upper)) / step);
    return rounded < upper - feasibility_tolerance ? rounded : upper;
  };
  draft.set_sides(row, -round_inwards(-model.row_lower[row]), round_inwards(model.row_upper[row]));
}

/// For sign * row <= side.
void tighten_bounds(Draft& draft, Terms terms, double sign, double side, const LeastActivity& least) {
  const Milp& model = draft.model();
  const bool forcing = least.value() >= side - least.error();
  for (const auto [column, value] : terms) {
    if (!draft.may_derive(column)) continue;
    const double factor = sign * value;
    const double direction = factor > 0 ? 1 : -1;  // the new bound is on direction * column, from above
    const double near = factor > 0 ? model.lower[column] : model.upper[column];
    const double far = direction * (factor > 0 ? model.upper[column] : model.lower[column]);
    const double room = side - least.without(factor, near);
    double limit = std::max(room / std::abs(factor), direction * near);
    if (forcing && least.error() < feasibility_tolerance * std::abs(factor)) {
      limit = direction * near;
    } else if (std::abs(limit) > largest_implied_bound) {
      continue;
    } else if (model.is_integer(column)) {
      limit = std::floor((room + feasibility_tolerance + least.error()) / std::abs(factor));
    } else {
      const double gain = 1e-3 + (std::isinf(near) ? std::abs(limit) : (far - direction * near) / 10);
      if (least.error() > 1e-9 * std::abs(factor) || (far < infinity && limit > far - gain)) continue;
    }
    if (limit < far) draft.narrow(column, factor > 0 ? -infinity : -limit, factor > 0 ? limit : infinity);
  }
}

/// In sign * row <= side, an integer whose first step from its costly bound already makes the row redundant
/// can do with a smaller coefficient.
void tighten_coefficients(Draft& draft, int row, double sign) {
  Milp& model = draft.model();
  double side = sign > 0 ? model.row_upper[row] : -model.row_lower[row];
  const LeastActivity negated(model.rows[row], -sign, model.lower, model.upper);
  const double excess = -negated.value() - side;
  if (excess == infinity || excess < 1e-4 || negated.error() > 1e-4 * excess) return;
  // Summed afresh, because subtracting a big M from the side would leave its rounding error behind.
  double rest = 0;
  bool changed = false;
  for (auto& [column, value] : model.rows.edit(row)) {
    const double costly = sign * value > 0 ? model.upper[column] : model.lower[column];
    if (model.is_integer(column) && std::abs(value) > excess * (1 + 1e-6) + 1e-6) {
      value = std::copysign(excess, value);
      changed = true;
    }
    rest += sign * value * costly;
  }
  if (!changed) return;
  side = rest - excess;
  draft.set_sides(row, sign > 0 ? -infinity : -side, sign > 0 ? side : infinity);
  draft.note_change();
}

void tighten_row(Draft& draft, int row) {
  const Milp& model = draft.model();
  const Terms terms = model.rows[row];
  round_sides(draft, row);
  for (const double sign : {1, -1}) {
    const double side = sign > 0 ? model.row_upper[row] : -model.row_lower[row];
    if (side == infinity || draft.infeasible()) continue;
    const LeastActivity least(terms, sign, model.lower, model.upper);
    if (least.value() > side + feasibility_tolerance + least.error()) return draft.declare_infeasible();
    if (least.infinite <= 1) tighten_bounds(draft, terms, sign, side, least);
  }
  const double least = LeastActivity(terms, 1, model.lower, model.upper).value();
  const double most = -LeastActivity(terms, -1, model.lower, model.upper).value();
  const bool needs_lower = least < model.row_lower[row] - 1e-9;
  const bool needs_upper = most > model.row_upper[row] + 1e-9;
  if (needs_lower && needs_upper) return;
  // An equation stays one: it is worth more to substitution and to the cut generators.
  if (model.row_lower[row] == model.row_upper[row] && (needs_lower || needs_upper)) return;
  draft.set_sides(row, needs_lower ? model.row_lower[row] : -infinity,
                  needs_upper ? model.row_upper[row] : infinity);
  if (needs_lower || needs_upper) tighten_coefficients(draft, row, needs_upper ? 1 : -1);
}

/// The row by column, divided by its first coefficient, which is returned.
double normalise(Terms terms, std::vector<Term>& normal) {
  normal.assign(terms.begin(), terms.end());
  std::ranges::sort(normal, {}, &Term::index);
  const double lead = normal.front().value;
  for (Term& term : normal) term.value /= lead;
  return lead;
}

}  // namespace

void tighten_rows(Draft& draft) {
  for (int row = 0; row < draft.model().row_count() && !draft.infeasible(); ++row) {
    draft.model().rows[row].size() == 1 ? turn_into_bounds(draft, row) : tighten_row(draft, row);
  }
}

void merge_parallel_rows(Draft& draft) {
  const Milp& model = draft.model();
  std::unordered_map<std::uint64_t, int> first_with_hash;
  std::vector<Term> normal;
  std::vector<Term> other_normal;
  for (int row = 0; row < model.row_count(); ++row) {
    const Terms terms = model.rows[row];
    const double lead = std::ranges::min(terms, {}, &Term::index).value;
    std::uint64_t hash = 0;
    for (const auto [column, value] : terms) {
      hash += scramble(std::bit_cast<std::uint64_t>(value / lead) + static_cast<std::uint64_t>(column));
    }
    const auto [entry, is_new] = first_with_hash.try_emplace(hash, row);
    if (is_new) continue;
    const int other = entry->second;
    const double ratio = normalise(model.rows[other], other_normal) / normalise(terms, normal);
    if (normal != other_normal || std::abs(ratio) > 1e3 || std::abs(ratio) < 1e-3) continue;
    const double lower = ratio * (ratio > 0 ? model.row_lower[row] : model.row_upper[row]);
    const double upper = ratio * (ratio > 0 ? model.row_upper[row] : model.row_lower[row]);
    draft.set_sides(other, std::max(lower, model.row_lower[other]), std::min(upper, model.row_upper[other]));
    draft.drop(row);
  }
}

}  // namespace coppice::mip
