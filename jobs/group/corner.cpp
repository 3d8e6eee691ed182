#include "jobs/group/corner.hpp"

#include <algorithm>

namespace coppice::group {
namespace {

constexpr std::int64_t largest_exact = std::int64_t{1} << 53;

void choose_free_steps(const Corner& corner, Integers& counts) {
  const Congruences system = corner.congruences(corner.fractional());
  Integers rest = system.target;
  int first_free = 0;
  for (; !corner.steps[first_free].is_free; ++first_free) {
    for (std::size_t at = 0; at < rest.size(); ++at)
      rest[at] += -counts[first_free] * system.vectors[first_free][at];
  }
  const std::optional<Integers> weights = corner.subgroup(system).idle_weights(rest);
  if (!weights) return;
  for (int step = first_free; step < count_of(counts); ++step) {
    Integer period = 1;
    for (std::size_t at = 0; at < rest.size(); ++at)
      period = period * (system.moduli[at] / gcd(system.moduli[at], period * system.vectors[step][at]));
    counts[step] = (*weights)[step - first_free] % period;
  }
}

}  // namespace

Corner::Corner(const LinearModel& model, const ExactTableau& tableau)
    : offset(Rational::decimal(model.sign() * model.offset)), rests(model.column_count()) {
  const int last = tableau.rows();
  cost = offset + tableau.value(last).over(tableau.denominator(last));
  for (const double price : model.cost) grain = common_measure(grain, Rational::decimal(price));
  std::vector<int> slots;
  for (int slot = 0; slot < tableau.columns(); ++slot) {
    const int variable = tableau.nonbasic()[slot];
    if (variable < count_of(rests)) rests[variable] = tableau.rest(slot);
    if (!tableau.range(variable).is_fixed()) slots.push_back(slot);
  }
  std::ranges::sort(slots, {}, [&](int slot) {
    return std::pair(tableau.range(tableau.nonbasic()[slot]).is_free(), tableau.nonbasic()[slot]);
  });
  for (const int slot : slots) {
    Step& step = steps.emplace_back();
    step.variable = tableau.nonbasic()[slot];
    const Range& range = tableau.range(step.variable);
    step.way = tableau.can_move(slot, 1) ? 1 : -1;
    if (range.lower && range.upper) step.most = *range.upper - *range.lower;
    step.is_free = range.is_free();
    step.cost = (step.way * tableau.rate(last, slot)).over(tableau.denominator(last));
  }
  for (int row = 0; row < last; ++row) {
    const int variable = tableau.basic()[row];
    Basic& basic =
        basics.emplace_back(variable, tableau.range(variable), tableau.denominator(row), tableau.value(row));
    for (std::size_t at = 0; at < slots.size(); ++at)
      basic.rates.push_back(steps[at].way * tableau.rate(row, slots[at]));
  }
}

std::vector<int> Corner::fractional() const {
  std::vector<int> places;
  for (int place = 0; place < count_of(basics); ++place) {
    if (basics[place].variable < count_of(rests) && basics[place].denominator > 1) places.push_back(place);
  }
  return places;
}

Congruences Corner::congruences(const std::vector<int>& places) const {
  Congruences system{{}, WholeMatrix(steps.size()), {}};
  for (const int place : places) {
    const Basic& basic = basics[place];
    system.moduli.push_back(basic.denominator);
    system.target.push_back(-basic.value % basic.denominator);
    for (std::size_t step = 0; step < steps.size(); ++step)
      system.vectors[step].push_back(basic.rates[step] % basic.denominator);
  }
  return system;
}

Subgroup Corner::subgroup(const Congruences& system, const Pace& pace) const {
  const auto last = system.vectors.begin() + count_of(steps);
  return {system.moduli, system.vectors, {last - std::ranges::count_if(steps, &Step::is_free), last}, pace};
}

Landing Corner::land(Integers counts) const {
  if (!steps.empty() && steps.back().is_free) choose_free_steps(*this, counts);
  Landing landing;
  landing.cost = cost;
  Integers point = rests;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    if (counts[at].sign() == 0) continue;
    landing.cost += steps[at].cost * counts[at].rational();
    if (steps[at].variable < count_of(point)) point[steps[at].variable] += steps[at].way * counts[at];
  }
  for (const Basic& basic : basics) {
    const Integer value = basic.value + dot(counts, basic.rates);
    landing.is_whole = landing.is_whole && value % basic.denominator == 0;
    landing.is_feasible =
        landing.is_feasible && landing.is_whole && basic.range.way_in(value, basic.denominator) == 0;
    if (basic.variable < count_of(point)) point[basic.variable] = value / basic.denominator;
  }
  if (landing.is_whole &&
      std::ranges::all_of(point, [](const Integer& x) { return x.abs() <= largest_exact; })) {
    for (const Integer& value : point) landing.point.push_back(static_cast<double>(value));
  }
  landing.counts = std::move(counts);
  return landing;
}

Rational Corner::round_up(const Rational& lift) const {
  return grain == 0 ? offset : offset + ((cost + lift - offset) / grain).ceil() * grain;
}

void Corner::split_free_steps() {
  for (int at = 0, size = count_of(steps); at < size; ++at) {
    if (!std::exchange(steps[at].is_free, false)) continue;
    steps.push_back(steps[at]);
    steps.back().way = -1;
    for (Basic& basic : basics) basic.rates.push_back(-basic.rates[at]);
  }
}

}  // namespace coppice::group
