#pragma once

#include <span>
#include <vector>

#include "engine/relax/lp.hpp"

namespace coppice::mip {

/// The way back from a presolved model to the one that presolve was given. Every column that presolve removes
/// is an affine function of columns that it removed later or kept.
class Postsolve {
 public:
  Postsolve() = default;
  explicit Postsolve(int columns);

  // Columns are numbered as in the presolved model so far.
  void substitute(int column, double constant, Terms terms);
  /// The presolved model goes on with these columns.
  void keep(std::span<const int> columns);

  [[nodiscard]] std::vector<double> expand(std::span<const double> reduced) const;
  /// Rewrites cuts in the columns of an earlier stage of this presolve in those of this one.
  void restate(const Postsolve& earlier, std::span<Cut> cuts) const;
  /// Where a presolved column came from.
  [[nodiscard]] int origin(int column) const { return origins_[column]; }
  /// The inverse, for a column that is still there.
  [[nodiscard]] int place_of(int origin) const;

  static auto fields(auto& self) {
    return std::tie(self.columns_, self.origins_, self.removed_, self.formulas_);
  }

 private:
  int columns_ = 0;
  std::vector<int> origins_;
  std::vector<Term> removed_;  ///< the column and its constant, in the order of removal
  SparseMatrix formulas_;      ///< the rest of each one's formula
};

}  // namespace coppice::mip
