#pragma once

#include <span>
#include <vector>

#include "engine/relax/simplex/elimination.hpp"
#include "engine/relax/simplex/sketch.hpp"

namespace coppice {

/// The inverse of a basis: triangular factors, and a product of one elementary matrix for each pivot since.
/// Unlike an update of the factors themselves, those pivots can be taken back at no cost, which is what
/// strong branching needs. Vectors are dense, with an entry for each row.
///
/// The factors have only a few entries per pivot, so a test for zero would cost more in mispredicted branches
/// than it saves. They are applied as flat lists.
class Factor {
 public:
  /// As Elimination::run.
  bool compute(const Lines& columns, int rows, std::vector<int>& basic);

  /// Multiplies by the inverse, in place.
  void solve(double* vector);
  /// Only before any update.
  void solve(std::span<Sketch> vector) const;
  void solve_transposed(double* vector) const;
  /// A row of the inverse. The vector must be zero.
  void inverse_row(int row, double* vector);

  /// Another variable takes the position. `column` is its column after solve(), with those nonzeros.
  void update(int row, const double* column, std::span<const int> nonzeros);
  [[nodiscard]] int updates() const { return count_of(update_rows_); }
  void take_back_to(int updates);
  /// Whether the updates have cost as much as new factors and `other_work` would.
  [[nodiscard]] bool is_worn(double other_work) const;

 private:
  /// vector[target] -= weight * vector[source]
  struct Operation {
    int target = 0;
    int source = 0;
    double weight = 0;
  };

  void list_operations();
  void finish_transposed(double* vector) const;
  [[nodiscard]] const double* update_column(int update) const {
    return &dense_updates_[static_cast<std::size_t>(update) * rows_];
  }

  int rows_ = 0;
  Elimination elimination_;
  Triangles factors_;
  std::vector<Operation> forward_;   ///< the diagonal comes after these
  std::vector<Operation> backward_;  ///< and before these, which leave out the rows without a pivot
  std::vector<double> diagonal_;
  Lines upper_by_row_;
  Lines lower_by_row_;
  std::vector<std::uint8_t> is_slack_;  ///< per row: it has no pivot

  std::vector<int> update_rows_;
  std::vector<double> update_pivots_;
  std::vector<double> dense_updates_;  ///< each column, with a zero at its pivot
  Lines sparse_updates_;               ///< the same again where that is sparse
  std::vector<std::uint8_t> is_dense_;
  double update_work_ = 0;
  std::vector<int> touched_;
};

}  // namespace coppice
