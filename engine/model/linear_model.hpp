#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/base/numbers.hpp"
#include "engine/model/sparse_matrix.hpp"

namespace coppice {

/// Bounds and sides of this size are infinite. Costs and coefficients must be smaller.
inline constexpr double huge_number = 1e20;

/// A special ordered set: at most `type` (1 or 2) of its columns are nonzero, and those are neighbours.
struct OrderedSet {
  int type = 1;
  std::vector<int> columns;

  bool operator==(const OrderedSet&) const = default;
  static auto fields(auto& self) { return std::tie(self.type, self.columns); }
};

/// Minimise offset + cost x over row_lower <= rows x <= row_upper and lower <= x <= upper, with the marked
/// columns integer and the sets respected. A row holds each column at most once, and no zero.
struct Milp {
  double offset = 0;
  std::vector<double> cost;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<std::uint8_t> integer;
  SparseMatrix rows;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  std::vector<OrderedSet> sets;

  [[nodiscard]] int column_count() const { return count_of(cost); }
  [[nodiscard]] int row_count() const { return rows.size(); }
  [[nodiscard]] bool is_integer(int column) const { return integer[column] != 0; }
  [[nodiscard]] double cost_of(std::span<const double> point) const;
  /// The columns alone, without rows and sets.
  [[nodiscard]] Milp without_rows() const { return {offset, cost, lower, upper, integer, {}, {}, {}, {}}; }

  /// Returns the new column.
  int add_column(double price, double low, double high, bool whole);
  void add_row(Terms terms, double low, double high);

  bool operator==(const Milp&) const = default;
  static auto fields(auto& self) {
    return std::tie(self.offset, self.cost, self.lower, self.upper, self.integer, self.rows, self.row_lower,
                    self.row_upper, self.sets);
  }
};

/// The row need only hold when the binary column has the value `when`.
struct Indicator {
  int row = 0;
  int column = 0;
  bool when = true;

  bool operator==(const Indicator&) const = default;
  static auto fields(auto& self) { return std::tie(self.row, self.column, self.when); }
};

/// A model as its author wrote it. If it maximises, the costs are still those of the file.
struct LinearModel : Milp {
  bool maximize = false;
  std::vector<int> semicontinuous;  ///< columns that may be 0 as well as within their bounds
  std::vector<Indicator> indicators;
  std::vector<std::string> column_names;
  std::vector<std::string> row_names;
  // For jobs that read rows as objectives. No search needs these two, so they are not stored or compared.
  std::string objective_name{};
  std::vector<Term> row_constants{};  ///< by row; its sides already allow for each

  /// The factor that turns the model's objective into a cost, and back.
  [[nodiscard]] double sign() const { return maximize ? -1 : 1; }

  static auto fields(auto& self) {
    return std::tuple_cat(Milp::fields(self), std::tie(self.maximize, self.semicontinuous, self.indicators,
                                                       self.column_names, self.row_names));
  }
  bool operator==(const LinearModel& other) const { return fields(*this) == fields(other); }
};

}  // namespace coppice
