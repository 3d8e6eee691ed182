#include "jobs/group/tableau.hpp"

#include <algorithm>
#include <cmath>

namespace coppice::group {
namespace {

/// The entries times their least common denominator, and then that.
Integers whole_line(Terms terms, int columns, Rational measure) {
  for (const Term& term : terms) measure = common_measure(measure, Rational::decimal(term.value));
  Integers line(columns + 1);
  for (const auto [column, value] : terms) line[column] = Integer(Rational::decimal(value) / measure);
  line.back() = Integer(1 / measure);
  return line;
}

Range whole_range(double lower, double upper, const Integer& scale) {
  Range range;
  if (std::isfinite(lower)) range.lower = Integer((Rational::decimal(lower) * scale.rational()).ceil());
  if (std::isfinite(upper)) range.upper = Integer(Rational::decimal(upper) * scale.rational());
  return range;
}

constexpr int own_bound = -2;

}  // namespace

ExactTableau::ExactTableau(const LinearModel& model) : scales_(model.column_count(), 1) {
  const int size = model.column_count();
  std::vector<Term> costs;
  for (int column = 0; column < size; ++column) {
    ranges_.push_back(whole_range(model.lower[column], model.upper[column], 1));
    nonbasic_.push_back(column);
    rests_.push_back(end_towards(column, -1));
    costs.push_back({column, model.sign() * model.cost[column]});
  }
  for (int row = 0; row < model.row_count(); ++row) {
    const double lower = model.row_lower[row];
    const double upper = model.row_upper[row];
    const bool is_equation = lower == upper && std::isfinite(lower);
    lines_.push_back(
        whole_line(model.rows[row], size, is_equation ? common_measure(1, Rational::decimal(lower)) : 1));
    scales_.push_back(std::exchange(lines_.back().back(), 1));
    ranges_.push_back(whole_range(lower, upper, scales_.back()));
    basic_.push_back(size + row);
  }
  lines_.push_back(whole_line(costs, size, 1));
}

Milp ExactTableau::relaxation(const LinearModel& model) const {
  const auto end = [&](int variable, int way) {
    const std::optional<Integer>& whole = ranges_[variable].end(way);
    return whole ? static_cast<double>(whole->over(scales_[variable])) : way * infinity;
  };
  Milp relaxed;
  for (int column = 0; column < columns(); ++column)
    relaxed.add_column(model.sign() * model.cost[column], end(column, -1), end(column, 1), false);
  for (int row = 0; row < rows(); ++row)
    relaxed.add_row(model.rows[row], end(columns() + row, -1), end(columns() + row, 1));
  return relaxed;
}

/// Or the other end, or 0.
Integer ExactTableau::end_towards(int variable, int way) const {
  return ranges_[variable].end(way).value_or(ranges_[variable].end(-way).value_or(0));
}

void ExactTableau::rest_near(int variable, double value) {
  const auto found = std::ranges::find(nonbasic_, variable);
  if (found == nonbasic_.end()) return;
  const Rational middle = (end_towards(variable, -1) + end_towards(variable, 1)).over(2 * scales_[variable]);
  rests_[found - nonbasic_.begin()] = end_towards(variable, value > static_cast<double>(middle) ? 1 : -1);
}

bool ExactTableau::can_move(int slot, int way) const {
  return way != 0 && ranges_[nonbasic_[slot]].end(way) != rests_[slot];
}

/// The variable that leaves rests at its end in that way.
void ExactTableau::pivot(int row, int slot, int way) {
  Integers& line = lines_[row];
  const bool is_rising = line[slot].sign() > 0;
  std::swap(line[slot], line.back());
  for (int at = 0; at <= columns(); ++at) {
    if (is_rising != (at == slot || at == columns())) line[at] = -line[at];
  }
  const Integer divisor = std::exchange(line.back(), 0);
  for (Integers& other : lines_) {
    if (&other == &line || other[slot].sign() == 0) continue;
    const Integer times = std::exchange(other[slot], 0);
    other = combine(divisor, other, times, line);
  }
  line.back() = divisor;
  std::swap(basic_[row], nonbasic_[slot]);
  rests_[slot] = end_towards(nonbasic_[slot], way);
}

bool ExactTableau::bring_in(int variable, const std::vector<std::uint8_t>& is_wanted) {
  const auto slot = static_cast<int>(std::ranges::find(nonbasic_, variable) - nonbasic_.begin());
  if (slot == columns()) return true;
  const auto reluctance = [&](int row) {
    return std::tuple(is_wanted[basic_[row]], !ranges_[basic_[row]].is_fixed(),
                      std::ranges::count_if(lines_[row], &Integer::sign), rate(row, slot).abs());
  };
  std::vector<int> choices;
  for (int row = 0; row < rows(); ++row) {
    const bool stays =
        range(basic_[row]).is_free() || (is_wanted[basic_[row]] != 0 && !range(variable).is_free());
    if (!stays && rate(row, slot).sign() != 0) choices.push_back(row);
  }
  if (choices.empty()) return false;
  pivot(std::ranges::min(choices, {}, reluctance), slot, -1);
  return true;
}

int ExactTableau::first_gain() const {
  int first = -1;
  for (int slot = 0; slot < columns(); ++slot) {
    if (can_move(slot, gain(slot)) && (first < 0 || nonbasic_[slot] < nonbasic_[first])) first = slot;
  }
  return first;
}

/// The slot that moves a basic variable most cheaply that way, or any way for 0. -1 if there is none.
int ExactTableau::entering(int row, int way, bool heeds_costs) const {
  std::optional<std::tuple<Rational, int, int>> best;
  for (int slot = 0; slot < columns(); ++slot) {
    const int sign = rate(row, slot).sign();
    if (sign == 0 || range(nonbasic_[slot]).is_fixed() || (way != 0 && !can_move(slot, way * sign))) continue;
    std::tuple offer(heeds_costs ? rate(rows(), slot).over(rate(row, slot)).abs() : 0, nonbasic_[slot], slot);
    if (!best || offer < *best) best = std::move(offer);
  }
  return best ? std::get<2>(*best) : -1;
}

/// The row that first stops a nonbasic variable, or own_bound, or -1 if nothing does.
int ExactTableau::leaving(int slot, int way) const {
  std::optional<std::tuple<Rational, int, int>> best;
  if (const std::optional<Integer>& end = range(nonbasic_[slot]).end(way))
    best.emplace((*end - rests_[slot]).abs().rational(), nonbasic_[slot], own_bound);
  for (int row = 0; row < rows(); ++row) {
    const Integer speed = way * rate(row, slot);
    const std::optional<Integer>& end = range(basic_[row]).end(speed.sign());
    if (speed.sign() == 0 || !end) continue;
    std::tuple offer((*end * denominator(row) - value(row)).over(speed), basic_[row], row);
    if (!best || offer < *best) best = std::move(offer);
  }
  return best ? std::get<2>(*best) : -1;
}

/// Dual pivots until the point is feasible, as if all costs were zero while some promise a gain. Then primal
/// ones.
ExactTableau::Verdict ExactTableau::improve() {
  const int gainer = first_gain();
  int outside = -1;
  for (int row = 0; row < rows(); ++row) {
    if ((outside < 0 || basic_[row] < basic_[outside]) && way_in(row) != 0) outside = row;
  }
  culprit_ = outside >= 0 ? outside : gainer;
  if (outside >= 0) {
    const int way = way_in(outside);
    const int slot = entering(outside, way, gainer < 0);
    if (slot < 0) return Verdict::infeasible;
    pivot(outside, slot, -way);
    return Verdict::open;
  }
  if (gainer < 0) return Verdict::bounded;
  const int way = gain(gainer);
  const int row = leaving(gainer, way);
  if (row == -1) return Verdict::unbounded;
  if (row == own_bound) rests_[gainer] = end_towards(nonbasic_[gainer], way);
  if (row >= 0) pivot(row, gainer, way * rate(row, gainer).sign());
  return Verdict::open;
}

ExactTableau::Verdict ExactTableau::accept() {
  for (int slot = 0; slot < columns(); ++slot)
    rests_[slot] = end_towards(nonbasic_[slot], gain(slot) > 0 ? 1 : -1);
  for (culprit_ = 0; culprit_ < rows(); ++culprit_) {
    const int way = way_in(culprit_);
    if (way != 0 && entering(culprit_, way, false) < 0) return Verdict::infeasible;
  }
  for (culprit_ = 0; culprit_ < columns(); ++culprit_) {
    if (can_move(culprit_, gain(culprit_)) && leaving(culprit_, gain(culprit_)) == -1)
      return Verdict::unbounded;
  }
  culprit_ = first_gain();
  return culprit_ < 0 ? Verdict::bounded : Verdict::misguided;
}

bool ExactTableau::evict_fixed() {
  for (int row = 0; row < rows(); ++row) {
    const int slot = range(basic_[row]).is_fixed() ? entering(row, 0, true) : -1;
    if (slot < 0) continue;
    pivot(row, slot, -1);
    return true;
  }
  return false;
}

void ExactTableau::forget_costs() { std::fill(lines_.back().begin(), lines_.back().end() - 1, 0); }

void ExactTableau::add_weights(int row, const Rational& times, std::vector<Rational>& weights) const {
  weights.resize(rows());
  const auto add = [&](int variable, const Integer& entry) {
    if (variable >= columns())
      weights[variable - columns()] += times * (entry * scales_[variable]).rational();
  };
  for (int slot = 0; slot < columns(); ++slot) add(nonbasic_[slot], rate(row, slot));
  if (row < rows()) add(basic_[row], -denominator(row));
}

}  // namespace coppice::group
