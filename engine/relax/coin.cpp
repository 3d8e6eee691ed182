#include "engine/relax/coin.hpp"

#include <cmath>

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

// The basis lists what differs from the slack basis: for each such column or row, the distance from the last
// one, and one bit. For a column that bit tells basic from upper bound, and for a row lower from upper side.
void save_basis(const ClpSimplex& clp, Bytes& basis) {
  basis.clear();
  Encoder encoder(basis);
  const int columns = clp.numberColumns();
  for (int at = 0, last = 0; at < columns + clp.numberRows(); ++at) {
    const ClpSimplex::Status status = clp.getStatus(at);
    const bool at_upper = status == ClpSimplex::atUpperBound;
    if (at < columns ? status != ClpSimplex::basic && !at_upper : status == ClpSimplex::basic) continue;
    encoder(2 * static_cast<unsigned>(at - last) + (at_upper ? 1 : 0));
    last = at;
  }
}

void load_basis(ClpSimplex& clp, ByteView basis) {
  const int columns = clp.numberColumns();
  const int total = columns + clp.numberRows();
  std::fill_n(clp.statusArray(), columns, ClpSimplex::atLowerBound);
  std::fill_n(clp.statusArray() + columns, clp.numberRows(), ClpSimplex::basic);
  int at = 0;
  for (Decoder decoder(basis); !decoder.done();) {
    unsigned code = 0;
    decoder(code);
    if (code / 2 >= static_cast<unsigned>(total - at)) throw DecodeError();
    at += static_cast<int>(code / 2);
    const ClpSimplex::Status otherwise = at < columns ? ClpSimplex::basic : ClpSimplex::atLowerBound;
    clp.setStatus(at, code % 2 == 1 ? ClpSimplex::atUpperBound : otherwise);
  }
}

}  // namespace coppice::coin
