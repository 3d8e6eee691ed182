#include "jobs/group/diamond.hpp"

#include <algorithm>
#include <cmath>

#include "engine/relax/lp.hpp"

namespace coppice::group {
namespace {

constexpr double largest_parameter = 1e7;
constexpr double least_parameter = 1e-10;

void append_factors(std::vector<double>& factors, int side, const Integer& change,
                    const Integer& denominator) {
  if (side == 0) {
    factors.push_back(quotient(change % denominator, denominator));
    factors.push_back(quotient(-change % denominator, denominator));
  } else {
    factors.push_back(side * quotient(change, denominator));
    factors.push_back(std::max(factors.back(), 0.0));
  }
}

/// The places of the greatest of the excesses above a floor.
template <class Excess>
std::vector<int> worst(std::span<const Reading> readings, double floor, const Excess& excess) {
  constexpr std::size_t most = 24;
  std::vector<std::pair<double, int>> found;
  for (int at = 0; at < count_of(readings); ++at) {
    if (const double value = excess(readings[at]); value > floor) found.emplace_back(-value, at);
  }
  std::vector<std::pair<double, int>> first(std::min(most, found.size()));
  std::ranges::partial_sort_copy(found, first);
  std::vector<int> places;
  places.reserve(first.size());
  for (const auto& [value, at] : first) places.push_back(at);
  return places;
}

}  // namespace

std::vector<DiamondTerm> terms_of(const Corner& corner) {
  std::vector<DiamondTerm> terms;
  for (const int place : corner.fractional()) terms.push_back({place, 0});
  for (int place = 0; place < count_of(corner.basics); ++place) {
    for (const int side : {1, -1}) {
      if (corner.basics[place].range.end(-side)) terms.push_back({place, side});
    }
  }
  return terms;
}

Diamond::Diamond(const Corner& corner)
    : corner_(corner), terms_(terms_of(corner)), fractions_(2 * count_of(corner.fractional())) {}

std::vector<double> Diamond::read_move(const Integers& changes) const {
  std::vector<double> factors;
  factors.reserve(2 * terms_.size());
  for (const auto [place, side] : terms_)
    append_factors(factors, side, changes[place], corner_.basics[place].denominator);
  return factors;
}

std::vector<double> Diamond::read_need(const Integers& changes) const {
  std::vector<double> factors;
  factors.reserve(2 * terms_.size());
  for (const auto [place, side] : terms_) {
    const Basic& basic = corner_.basics[place];
    const Integer goal = side == 0 ? 0 : basic.range.end(-side).value_or(0) * basic.denominator;
    append_factors(factors, side, goal - basic.value - changes[place], basic.denominator);
  }
  return factors;
}

Diamond::Value Diamond::at(const Reading& reading, std::span<const double> parameters) const {
  const std::vector<double>& factors = reading.factors;
  double sum = 0;
  for (int at = 0; at < fractions_; at += 2)
    sum += std::min(parameters[at] * factors[at], parameters[at + 1] * factors[at + 1]);
  double size = sum;
  for (int at = fractions_; at < count_of(factors); ++at) {
    sum += parameters[at] * factors[at];
    size += parameters[at] * std::abs(factors[at]);
  }
  return {sum, 1e-15 * (count_of(factors) + 16) * size};
}

std::vector<double> Diamond::gomory() const {
  const std::vector<double> need = read_need(Integers(corner_.basics.size()));
  std::vector<double> parameters(need.size());
  for (int at = 0; at < fractions_; ++at)
    parameters[at] = need[at] > 0 ? std::min(1 / need[at], largest_parameter) : 0;
  return parameters;
}

std::vector<Term> Diamond::linear(const Reading& reading, std::span<const double> parameters,
                                  std::span<const double> on_ties) const {
  const std::vector<double>& factors = reading.factors;
  std::vector<Term> terms;
  for (int at = 0; at < count_of(factors); ++at) {
    const auto rank = [&](int own) {
      return std::tuple(parameters[own] * factors[own], on_ties[own] * factors[own], factors[own], own);
    };
    if (factors[at] != 0 && (at >= fractions_ || rank(at) < rank(at ^ 1))) terms.push_back({at, factors[at]});
  }
  return terms;
}

std::vector<double> Diamond::tune(const std::vector<double>& old, std::span<const Reading> generators,
                                  std::span<const Reading> candidates, double ceiling,
                                  const Pace& pace) const {
  constexpr int most_rounds = 100;
  const int size = count_of(old);
  const std::vector<double> neutral = gomory();
  Milp master;
  for (int column = 0; column < size; ++column) master.add_column(0, 0, largest_parameter, false);
  master.add_column(-1, 0, ceiling, false);
  Lp lp(std::move(master), pace.is_stopping);
  std::vector<double> parameters = old;
  double bound = ceiling;
  for (int round = 0; round < most_rounds; ++round) {
    const double floor = round == 0 ? -infinity : 1e-7 * (1 + bound);
    std::vector<Cut> cuts;
    for (const int place :
         worst(generators, floor, [&](const Reading& y) { return bound - y.cost - at(y, parameters).sum; })) {
      Cut& cut = cuts.emplace_back(linear(generators[place], parameters, neutral), generators[place].cost);
      for (Term& term : cut.terms) term.value = -term.value;
      cut.terms.push_back({size, 1});
    }
    for (const int place :
         worst(candidates, floor, [&](const Reading& x) { return at(x, parameters).sum - x.cost; })) {
      Cut cut{linear(candidates[place], old, neutral), candidates[place].cost};
      // No scaling mends a rounding error at a candidate that costs nothing, so its row gets a margin.
      for (Term& term : cut.terms) term.value += cut.upper == 0 ? 1e-6 * std::abs(term.value) : 0;
      if (!cut.terms.empty()) cuts.push_back(std::move(cut));
    }
    if (cuts.empty()) break;
    const std::int64_t before = lp.work();
    lp.add_cuts(cuts);
    const LpStatus status = lp.solve();
    spend(pace, static_cast<double>(lp.work() - before) * iteration_cost(lp.model()) +
                    1.0 * size * (count_of(generators) + count_of(candidates)));
    if (status != LpStatus::optimal) break;
    for (int at = 0; at < size; ++at)
      parameters[at] = lp.values()[at] > least_parameter ? lp.values()[at] : 0;
    bound = lp.values()[size];
  }
  return parameters;
}

}  // namespace coppice::group
