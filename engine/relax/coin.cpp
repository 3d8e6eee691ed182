#include "engine/relax/coin.hpp"

#include <cmath>

#include "engine/relax/basis.hpp"

namespace coppice::coin {

void load(ClpSimplex& clp, const Milp& model, double cost_scale) {
  const SparseMatrix columns = model.rows.transposed(model.column_count());
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> values;
  rows.reserve(columns.nonzeros());
  values.reserve(columns.nonzeros());
  for (int column = 0; column < columns.size(); ++column) {
    for (const auto [row, value] : columns[column]) {
      rows.push_back(row);
      values.push_back(value);
    }
    starts.push_back(count_of(rows));
  }
  const auto converted = [](std::vector<double> numbers, double scale = 1) {
    for (double& number : numbers) number = finite(number * scale);
    return numbers;
  };
  clp.setLogLevel(0);
  clp.loadProblem(model.column_count(), model.row_count(), starts.data(), rows.data(), values.data(),
                  converted(model.lower).data(), converted(model.upper).data(),
                  converted(model.cost, cost_scale).data(), converted(model.row_lower).data(),
                  converted(model.row_upper).data());
  for (int column = 0; column < model.column_count(); ++column) {
    if (model.is_integer(column)) clp.setInteger(column);
  }
}

double cost_scale(std::span<const double> costs) {
  double largest = 0;
  for (const double cost : costs) largest = std::max(largest, std::abs(cost));
  if (largest == 0 || (largest >= 1 && largest <= 1e12)) return 1;
  return std::ldexp(1, (largest < 1 ? 0 : 39) - std::max(std::ilogb(largest), -500));
}

void save_basis(const ClpSimplex& clp, Bytes& basis) {
  const auto place_of = [&](int variable) {
    const ClpSimplex::Status status = clp.getStatus(variable);
    return status == ClpSimplex::basic ? Place::basic
                                       : (status == ClpSimplex::atUpperBound ? Place::upper : Place::lower);
  };
  encode_basis(clp.numberColumns(), clp.numberRows(), place_of, basis);
}

void load_basis(ClpSimplex& clp, ByteView basis) {
  std::fill_n(clp.statusArray(), clp.numberColumns(), ClpSimplex::atLowerBound);
  std::fill_n(clp.statusArray() + clp.numberColumns(), clp.numberRows(), ClpSimplex::basic);
  decode_basis(clp.numberColumns(), clp.numberRows(), basis, [&](int variable, Place place) {
    clp.setStatus(variable, place == Place::basic ? ClpSimplex::basic
                                                  : (place == Place::upper ? ClpSimplex::atUpperBound
                                                                           : ClpSimplex::atLowerBound));
  });
}

}  // namespace coppice::coin
