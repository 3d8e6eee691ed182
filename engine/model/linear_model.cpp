#include "engine/model/linear_model.hpp"

namespace coppice {

double Milp::cost_of(std::span<const double> point) const {
  long double sum = offset;
  for (int column = 0; column < column_count(); ++column) {
    sum += static_cast<long double>(cost[column]) * point[column];
  }
  return static_cast<double>(sum);
}

int Milp::add_column(double price, double low, double high, bool whole) {
  cost.push_back(price);
  lower.push_back(low);
  upper.push_back(high);
  integer.push_back(whole ? 1 : 0);
  return column_count() - 1;
}

void Milp::add_row(Terms terms, double low, double high) {
  rows.append(terms);
  row_lower.push_back(low);
  row_upper.push_back(high);
}

}  // namespace coppice
