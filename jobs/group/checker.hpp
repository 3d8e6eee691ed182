#pragma once

// The checker works in exact numbers from the model as it was written, and uses none of the solver's code.

#include <optional>

#include "engine/model/integer.hpp"
#include "io/result/result.hpp"
#include "jobs/mip/model_io.hpp"

namespace coppice::group {

/// Throws std::runtime_error to say what is wrong.
void check_result(const LinearModel& model, const io::Result& result);

namespace check {

Rational exact(const std::string& text);

/// The columns, and then the rows' left sides, each times the least number that makes it whole.
struct WholeModel {
  struct Variable {
    Rational scale = 1;
    std::optional<Rational> least;
    std::optional<Rational> most;
    Rational cost;  ///< to be minimised; 0 if the result has no LP bound
  };

  WholeModel(const LinearModel& written, bool has_costs);

  /// That of a row of a table with the columns `variable` and `kind`.
  [[nodiscard]] int named(const io::Table& table, std::size_t row) const;
  /// The values of all variables.
  [[nodiscard]] std::vector<Rational> complete(std::vector<Rational> point) const;

  const LinearModel& model;
  mip::NameIndex columns;
  mip::NameIndex rows;
  std::vector<Variable> variables;
};

/// Checks the lattice and the subadditive certificate, with its cut, where the result has them. Returns the
/// least cost that the certificate proves, without the objective's constant.
std::optional<Rational> check_cone(const WholeModel& whole, const io::Result& result);

}  // namespace check
}  // namespace coppice::group
