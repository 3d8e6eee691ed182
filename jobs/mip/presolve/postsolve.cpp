#include "jobs/mip/presolve/postsolve.hpp"

#include <algorithm>
#include <numeric>

#include "jobs/mip/sparse_sum.hpp"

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

void Postsolve::restate(const Postsolve& earlier, std::span<Cut> cuts) const {
  if (cuts.empty()) return;
  // Per original column: a constant, and terms in the present columns.
  std::vector<std::pair<double, std::vector<Term>>> forms(columns_);
  for (int column = 0; column < count_of(origins_); ++column) forms[origins_[column]].second = {{column, 1}};
  SparseSum sum(origins_.size());
  const auto add = [&](int origin, double weight) {
    sum.add(forms[origin].second, weight);
    return weight * forms[origin].first;
  };
  for (int step = formulas_.size() - 1; step >= earlier.formulas_.size(); --step) {
    double constant = removed_[step].value;
    for (const auto [origin, factor] : formulas_[step]) constant += add(origin, factor);
    forms[removed_[step].index] = {constant, sum.take()};
  }
  for (Cut& cut : cuts) {
    for (const auto [column, value] : cut.terms) cut.upper -= add(earlier.origin(column), value);
    cut.terms = sum.take();
  }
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
