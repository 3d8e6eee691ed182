#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "engine/relax/lp.hpp"

namespace coppice::mip {

/// A point of the original model that the checker has passed.
struct Solution {
  double cost = 0;  ///< as a minimisation
  std::vector<double> values;
};

/// Rounds the integers and checks the point as it then is. Further columns are ignored.
std::optional<Solution> certify(const LinearModel& model, std::vector<double> point);

struct Completion {
  std::optional<Solution> best;
  bool proved = false;  ///< that those choices allow no better one, or none at all
};

/// The best solution with the discrete choices of the point. The integers are put into the rows before the
/// LP sees them, so that no big M can turn their tolerance into a violation.
Completion complete(const LinearModel& model, std::span<const double> point, const Interrupt& interrupt);

/// How the model's objective moves with each side and with each column.
struct Prices {
  std::vector<double> rows;
  std::vector<double> columns;
};

/// The dual values of the LP that complete() solves, on the model's own rows. Empty if it was not solved.
Prices price(const LinearModel& model, std::span<const double> point, const Interrupt& interrupt);

}  // namespace coppice::mip
