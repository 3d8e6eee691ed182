#include <algorithm>
#include <cmath>

#include "jobs/mip/locks.hpp"
#include "jobs/mip/presolve/draft.hpp"

namespace coppice::mip {
namespace {

/// Dividing by a pivot magnifies errors, so it may be only this much smaller than the other coefficients.
constexpr double most_growth = 1e3;
/// No substitution may put a larger number into another row, unless it is exact. Its rounding error would
/// come near the feasibility tolerance, and a chain of them would pass it.
constexpr double largest_product = 1e6;

bool is_whole(double value) { return value == std::nearbyint(value); }

class Substitution {
 public:
  explicit Substitution(Draft& draft)
      : draft_(draft),
        model_(draft.model()),
        rows_of_(model_.cost.size()),
        largest_of_(model_.cost.size()),
        roles_(model_.cost.size()) {
    for (int row = 0; row < model_.row_count(); ++row) {
      for (const auto [column, value] : model_.rows[row]) {
        ++rows_of_[column];
        largest_of_[column] = std::max(largest_of_[column], std::abs(value));
      }
    }
  }

  void try_equation(int row) {
    const Terms terms = model_.rows[row];
    if (std::ranges::any_of(terms, [&](const Term& term) { return roles_[term.index] == Role::replaced; }))
      return;
    double largest = 0;
    for (const Term& term : terms) largest = std::max(largest, std::abs(term.value));
    const Term* best = nullptr;
    for (const Term& term : terms) {
      if (!can_solve_for(term, row, largest)) continue;
      if (best == nullptr || rows_of_[term.index] < rows_of_[best->index]) best = &term;
    }
    if (best != nullptr) solve_for(*best, row);
  }

 private:
  enum class Role : std::uint8_t { untouched, replaced, in_formula };

  [[nodiscard]] bool can_solve_for(const Term& pivot, int row, double largest) const {
    const auto [column, value] = pivot;
    const Terms terms = model_.rows[row];
    if (terms.size() < 2 || (terms.size() > 2 && rows_of_[column] > 1)) return false;
    if (roles_[column] != Role::untouched || draft_.is_kept(column) || !draft_.may_derive(column))
      return false;
    if (largest > most_growth * std::abs(value) || std::abs(model_.cost[column]) > 1e12) return false;
    if (terms.size() == 2 &&
        std::abs(value) > most_growth * std::abs(terms[&pivot == terms.data() ? 1 : 0].value)) {
      return false;
    }
    const double magnified =
        largest_of_[column] * std::max(std::abs(model_.row_upper[row]), largest) / std::abs(value);
    const bool is_exact = std::abs(value) == 1 && largest == 1 && model_.row_upper[row] == 0;
    if (rows_of_[column] > 1 && !is_exact && magnified > largest_product) return false;
    if (!model_.is_integer(column)) return true;
    return terms.size() == 2 && is_whole(model_.row_upper[row] / value) &&
           std::ranges::all_of(terms, [&](const Term& term) {
             return model_.is_integer(term.index) && is_whole(term.value / pivot.value);
           });
  }

  /// The row stays, without the column, and holds the rest to what the column's bounds allowed.
  void solve_for(Term pivot, int row) {
    const auto [column, value] = pivot;
    const double side = model_.row_upper[row];
    std::vector<Term> formula;
    for (Term& term : model_.rows.edit(row)) {
      if (term.index == column) {
        term.value = 0;
      } else {
        formula.push_back({term.index, -term.value / value});
        roles_[term.index] = Role::in_formula;
      }
    }
    const double at_lower = side - value * model_.lower[column];
    const double at_upper = side - value * model_.upper[column];
    draft_.set_sides(row, std::min(at_lower, at_upper), std::max(at_lower, at_upper));
    draft_.replace(column, side / value, std::move(formula));
    roles_[column] = Role::replaced;
  }

  Draft& draft_;
  Milp& model_;
  std::vector<int> rows_of_;
  std::vector<double> largest_of_;  ///< each column's coefficients
  std::vector<Role> roles_;
};

}  // namespace

void fix_dominated_columns(Draft& draft) {
  const Milp& model = draft.model();
  const std::vector<Locks> locks = count_locks(model, model.row_count());
  for (int column = 0; column < model.column_count(); ++column) {
    if (!draft.may_choose(column)) continue;
    const bool may_fall = locks[column].down == 0 && model.cost[column] >= 0;
    const bool may_rise = locks[column].up == 0 && model.cost[column] <= 0;
    if (!may_fall && !may_rise) continue;
    const double value = may_fall && may_rise ? std::clamp(0.0, model.lower[column], model.upper[column])
                                              : (may_fall ? model.lower[column] : model.upper[column]);
    // A far bound that costs nothing would only put large numbers into the rows and the solution.
    if (std::abs(value) < (model.cost[column] == 0 ? 1e9 : infinity)) draft.narrow(column, value, value);
  }
}

void substitute_columns(Draft& draft) {
  const Milp& model = draft.model();
  Substitution substitution(draft);
  for (int row = 0; row < model.row_count(); ++row) {
    if (model.row_lower[row] == model.row_upper[row]) substitution.try_equation(row);
  }
}

}  // namespace coppice::mip
