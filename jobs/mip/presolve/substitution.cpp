#include <algorithm>
#include <array>
#include <cmath>
#include <ranges>

#include "jobs/mip/activity.hpp"
#include "jobs/mip/lattice.hpp"
#include "jobs/mip/presolve/draft.hpp"

namespace coppice::mip {
namespace {

/// Dividing by a pivot magnifies errors, so it may be only this much smaller than the other coefficients.
constexpr double most_growth = 1e3;
/// No substitution may put a larger number into another row, unless it is exact. Its rounding error would
/// come near the feasibility tolerance, and a chain of them would pass it.
constexpr double largest_product = 1e6;
/// The entries that a substitution may add to the matrix.
constexpr int most_fill = 6;
constexpr std::size_t longest_witness = 200;

bool is_whole(double value) { return value == std::nearbyint(value); }

class Substitution {
 public:
  explicit Substitution(Draft& draft)
      : draft_(draft),
        model_(draft.model()),
        columns_(model_.rows.transposed(model_.column_count())),
        roles_(model_.cost.size()),
        is_spent_(model_.row_lower.size()) {}

  void try_equation(int row) {
    const Terms terms = model_.rows[row];
    if (is_spent_[row]) return;
    double largest = 0;
    for (const Term& term : terms) largest = std::max(largest, std::abs(term.value));
    // An integer must come out whole, so its coefficient must divide the others.
    const bool is_whole_row =
        std::ranges::all_of(terms, [&](const Term& term) { return model_.is_integer(term.index); });
    const double step = is_whole_row ? common_step(terms | std::views::transform(&Term::value)) : 0;
    const Term* best = nullptr;
    std::array<int, 2> witnesses{};
    for (const Term& term : terms) {
      if (best != nullptr && columns_[term.index].size() >= columns_[best->index].size()) continue;
      if ((model_.is_integer(term.index) && std::abs(term.value) != step) ||
          !can_solve_for(term, row, largest))
        continue;
      // Otherwise the row would stay, as the column's bounds, and all that is gained is a column.
      const bool must_be_free =
          terms.size() > 2 && (columns_[term.index].size() > 1 || model_.is_integer(term.index));
      const std::array found = must_be_free
                                   ? std::array{witness(term.index, false), witness(term.index, true)}
                                   : std::array{no_witness, no_witness};
      if (must_be_free && std::ranges::count(found, no_witness) > 0) continue;
      std::tie(best, witnesses) = std::pair(&term, found);
    }
    if (best != nullptr) solve_for(*best, row, witnesses);
  }

 private:
  enum class Role : std::uint8_t { untouched, replaced, in_formula };

  static constexpr int no_witness = -1;
  static constexpr int needs_none = -2;

  /// A row that implies the column's bound.
  [[nodiscard]] int witness(int column, bool is_upper) const {
    const double bound = is_upper ? model_.upper[column] : -model_.lower[column];
    if (bound == infinity) return needs_none;
    for (const auto [row, value] : columns_[column]) {
      const double sign = (value > 0) == is_upper ? 1 : -1;
      const double side = sign > 0 ? model_.row_upper[row] : -model_.row_lower[row];
      if (side == infinity || is_spent_[row] || model_.rows[row].size() > longest_witness) continue;
      const LeastActivity least(model_.rows[row], sign, model_.lower, model_.upper);
      const double room =
          side - least.without(sign * value, is_upper ? model_.lower[column] : model_.upper[column]);
      if ((room + least.error()) / std::abs(value) <= bound + 1e-9) return row;
    }
    return no_witness;
  }

  [[nodiscard]] bool can_solve_for(const Term& pivot, int row, double largest) const {
    const auto [column, value] = pivot;
    const Terms terms = model_.rows[row];
    const int length = count_of(terms);
    const int rows = count_of(columns_[column]);
    if (length < 2 || std::int64_t{length - 2} * (rows - 2) > 2 + most_fill) return false;
    if (roles_[column] != Role::untouched || draft_.is_kept(column) || !draft_.may_derive(column))
      return false;
    if (largest > most_growth * std::abs(value) || std::abs(model_.cost[column]) > 1e12) return false;
    if (terms.size() == 2 &&
        std::abs(value) > most_growth * std::abs(terms[&pivot == terms.data() ? 1 : 0].value)) {
      return false;
    }
    double largest_entry = 0;
    for (const Term& entry : columns_[column]) largest_entry = std::max(largest_entry, std::abs(entry.value));
    const double magnified =
        largest_entry * std::max(std::abs(model_.row_upper[row]), largest) / std::abs(value);
    const bool is_exact = std::abs(value) == 1 && largest == 1 && model_.row_upper[row] == 0;
    if (rows > 1 && !is_exact && magnified > largest_product) return false;
    if (!model_.is_integer(column)) return true;
    // A sweep branches on integers that stand for the sums of rows.
    return is_whole(model_.row_upper[row] / value) && (length == 2 || !draft_.has_parameter());
  }

  /// The row stays, without the column, and holds the rest to what the column's bounds allowed, unless
  /// witnesses see to those. Their columns must then keep their own bounds.
  void solve_for(Term pivot, int row, std::array<int, 2> witnesses) {
    const auto [column, value] = pivot;
    for (const int other : witnesses) {
      for (const Term& term : other >= 0 ? model_.rows[other] : Terms())
        roles_[term.index] = Role::in_formula;
    }
    for (const Term& entry : columns_[column]) is_spent_[entry.index] = true;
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
    const double at_lower = side - value * (witnesses[0] == no_witness ? model_.lower[column] : -infinity);
    const double at_upper = side - value * (witnesses[1] == no_witness ? model_.upper[column] : infinity);
    draft_.set_sides(row, std::min(at_lower, at_upper), std::max(at_lower, at_upper));
    draft_.replace(column, side / value, std::move(formula));
    roles_[column] = Role::replaced;
  }

  Draft& draft_;
  Milp& model_;
  SparseMatrix columns_;
  std::vector<Role> roles_;
  std::vector<bool> is_spent_;  ///< per row: it has a replaced column
};

}  // namespace

void substitute_columns(Draft& draft) {
  const Milp& model = draft.model();
  Substitution substitution(draft);
  for (int row = 0; row < model.row_count(); ++row) {
    if (model.row_lower[row] == model.row_upper[row]) substitution.try_equation(row);
  }
}

}  // namespace coppice::mip
