#include "jobs/mip/presolve/postsolve.hpp"

#include <algorithm>
#include <numeric>

namespace coppice::mip {

Postsolve::Postsolve(int columns) : columns_(columns), origins_(columns) {
  std::iota(origins_.begin(), origins_.end(), 0);
}

void Postsolve::substitute(int column, double constant, Terms terms) {
  std::vector<Term> formula;
  for (const auto [other, factor] : terms) formula.push_back({origins_[other], factor});
  removed_.push_back({origins_[column], constant});
  formulas_.append(formula);
}

void Postsolve::keep(std::span<const int> columns) {
  for (std::size_t at = 0; at < columns.size(); ++at) origins_[at] = origins_[columns[at]];
  origins_.resize(columns.size());
}

int Postsolve::place_of(int origin) const {
  return static_cast<int>(std::ranges::lower_bound(origins_, origin) - origins_.begin());
}

std::vector<double> Postsolve::expand(std::span<const double> reduced) const {
  std::vector<double> point(columns_);
  for (std::size_t at = 0; at < origins_.size(); ++at) point[origins_[at]] = reduced[at];
  for (int step = formulas_.size() - 1; step >= 0; --step) {
    point[removed_[step].index] = removed_[step].value + dot(formulas_[step], point);
  }
  return point;
}

}  // namespace coppice::mip
