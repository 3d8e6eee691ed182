#pragma once

#include <cstdint>
#include <vector>

#include "jobs/mip/presolve/presolve.hpp"

namespace coppice::mip {

/// A model while presolve works on it. A step changes bounds, sides, costs and coefficients in place, and
/// marks columns as replaced. Then tidy() rebuilds the model without the rows that have no side left and
/// the columns that are fixed or replaced.
class Draft {
 public:
  Draft(Reduced& reduced, const Keep& keep, bool cautious);

  Milp& model() { return reduced_.model; }
  /// Members of sets and the parameter keep their columns, and are never replaced or fixed by a dual
  /// argument.
  [[nodiscard]] bool is_kept(int column) const { return is_kept_[column]; }
  /// Whether solutions may be given up because another value of the column is no worse.
  [[nodiscard]] bool may_choose(int column) const {
    return !is_kept(column) && !(keep_.all_integer_choices && reduced_.model.is_integer(column));
  }
  [[nodiscard]] bool has_parameter() const { return keep_.parameter.has_value(); }
  [[nodiscard]] bool keeps_one_optimum() const { return !keep_.all_integer_choices && !keep_.parameter; }

  /// Whether a row may bound or define the column. Along a chain of such steps on continuous columns,
  /// rounding errors can grow until a feasible model looks infeasible, so a cautious draft takes none.
  [[nodiscard]] bool may_derive(int column) const { return !cautious_ || reduced_.model.is_integer(column); }

  /// Intersects the column's bounds with these, which are rounded for an integer.
  void narrow(int column, double lower, double upper);
  void set_sides(int row, double lower, double upper);
  void drop(int row) { set_sides(row, -infinity, infinity); }
  /// column = constant + formula from now on; its bounds are the caller's business. Within one step, no
  /// column of a formula may itself be replaced.
  void replace(int column, double constant, std::vector<Term> formula);
  void note_change() { ++changes_; }
  void declare_infeasible() { infeasible_ = true; }

  void tidy();
  [[nodiscard]] bool infeasible() const { return infeasible_; }
  [[nodiscard]] std::int64_t changes() const { return changes_; }

 private:
  struct Replacement {
    double constant = 0;
    std::vector<Term> formula;
  };

  void find_kept_columns();
  void rebuild_rows(const Milp& old, std::span<const int> new_number);

  Reduced& reduced_;
  Keep keep_;
  bool cautious_;
  std::vector<bool> is_kept_;
  std::vector<int> replacement_of_;  ///< per column: a place in replacements_, or -1
  std::vector<Replacement> replacements_;
  std::int64_t changes_ = 0;
  std::int64_t tidied_at_ = -1;
  bool infeasible_ = false;
};

/// It gets a tidy draft.
using Presolver = void(Draft&);

/// From the range of each row's activity: redundant sides, bounds, divisibility and smaller coefficients.
Presolver tighten_rows;
Presolver merge_parallel_rows;
/// Fixes the columns that neither the cost nor any row keeps from moving to a bound.
Presolver fix_unlocked_columns;
/// Solves equations for a column: those with two columns, and those with a column that is in no other row or
/// whose bounds the rows imply.
Presolver substitute_columns;
/// Fixes the columns whose work another does at least as well, parallel ones among them.
Presolver fix_dominated_columns;
/// Makes integers of the continuous columns that are whole in some optimal solution.
Presolver mark_implied_integers;
/// Balas (paper 02): fixes the columns that would leave an exact choice set without a member.
Presolver follow_partitions;
/// Propagates both values of each binary, for fixings, bounds that hold either way, and equivalent columns.
Presolver probe_binaries;
/// Replaces packing rows by maximal cliques that hold several of them.
Presolver merge_cliques;
/// Solves the small parts that share no row with the rest, and fixes their columns.
Presolver solve_components;
/// Adds rows that put symmetric columns in order.
Presolver break_symmetry;

}  // namespace coppice::mip
