#include "jobs/mip/cuts/knapsack.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "jobs/mip/activity.hpp"
#include "jobs/mip/structure/choice_sets.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

constexpr int largest_side = 1000;

/// An inequality over the items so far, with the least weight at which its left side reaches each value.
class Lifter {
 public:
  explicit Lifter(double capacity) : capacity_(capacity) {}

  void add(const Knapsack::Item& item, int coefficient) {
    if (coefficient == 0) return;
    terms_.push_back({item.literal, static_cast<double>(coefficient)});
    activity_ += coefficient * item.value;
    if (!is_closed_) weights_.resize(weights_.size() + coefficient, infinity);
    for (int value = count_of(weights_) - 1; value > 0; --value)
      weights_[value] = std::min(weights_[value], weights_[std::max(value - coefficient, 0)] + item.weight);
  }
  void find_side() { side_ = most_within(capacity_); }

  /// Returns false if the item does not fit yet.
  bool lift_up(const Knapsack::Item& item) {
    if (item.weight > capacity_ && !is_closed_) return false;
    add(item, side_ - std::max(most_within(capacity_ - item.weight), 0));
    return true;
  }
  void lift_down(const Knapsack::Item& item) {
    const int before = side_;
    capacity_ += item.weight;
    find_side();
    add(item, side_ - before);
  }
  /// The side is final, so greater values no longer matter.
  void close() {
    is_closed_ = true;
    weights_.resize(side_ + 1);
  }

  [[nodiscard]] bool is_too_large() const {
    return side_ > largest_side || count_of(weights_) > 10 * largest_side;
  }
  [[nodiscard]] bool is_violated() const { return activity_ > side_ + 1e-3; }
  [[nodiscard]] Cut cut() const { return cut_on_literals(terms_, side_); }

 private:
  [[nodiscard]] int most_within(double weight) const {
    return static_cast<int>(std::ranges::upper_bound(weights_, weight) - weights_.begin()) - 1;
  }

  double capacity_;
  std::vector<double> weights_{0};
  std::vector<Term> terms_;
  int side_ = 0;
  double activity_ = 0;
  bool is_closed_ = false;
};

std::optional<Knapsack> knapsack_of(const Separation& at, Terms terms, double sign, double side) {
  const Milp& model = at.model();
  const std::span<const double> point = at.point();
  const LeastActivity least(terms, sign, model.lower, model.upper);
  Knapsack knapsack{
      {}, {}, {}, side - least.value() + 2 * feasibility_tolerance + 1e-11 * (least.size + std::abs(side))};
  for (const auto [column, value] : terms) {
    if (!is_binary(model, column)) continue;
    const int literal = literal_of(column, sign * value > 0);
    const Knapsack::Item item{literal, std::abs(value), value_of_literal(literal, point)};
    const bool is_one = item.value > 1 - 1e-9;
    (is_one ? knapsack.ones : (item.value < 1e-9 ? knapsack.zeros : knapsack.fractional)).push_back(item);
    if (is_one) knapsack.capacity -= item.weight;
  }
  double total = 0;
  for (const Knapsack::Item& item : knapsack.fractional) total += item.weight;
  if (knapsack.capacity < 0 || total <= knapsack.capacity) return {};
  std::ranges::stable_sort(knapsack.fractional, std::greater(), &Knapsack::Item::value);
  std::ranges::stable_sort(knapsack.zeros, {}, [costs = at.lp.reduced_costs()](const Knapsack::Item& item) {
    return std::abs(costs[item.literal / 2]);
  });
  return knapsack;
}

}  // namespace

std::optional<Cut> Knapsack::lift(std::span<const int> coefficients) const {
  if (std::accumulate(coefficients.begin(), coefficients.end(), 0) > 10 * largest_side) return {};
  Lifter lifter(capacity);
  for (std::size_t at = 0; at < coefficients.size(); ++at) lifter.add(fractional[at], coefficients[at]);
  lifter.find_side();
  std::vector<Item> waiting;
  for (std::size_t at = 0; at < fractional.size() && !lifter.is_too_large(); ++at) {
    if ((at >= coefficients.size() || coefficients[at] == 0) && !lifter.lift_up(fractional[at]))
      waiting.push_back(fractional[at]);
  }
  if (waiting.empty() && !lifter.is_violated()) return {};
  for (const Item& item : ones) {
    if (!lifter.is_too_large()) lifter.lift_down(item);
  }
  if (lifter.is_too_large()) return {};
  lifter.close();
  for (const Item& item : waiting) lifter.lift_up(item);
  if (!lifter.is_violated()) return {};
  for (const Item& item : zeros) lifter.lift_up(item);
  return lifter.cut();
}

std::vector<Knapsack> knapsacks_at(const Separation& at) {
  const Milp& model = at.model();
  const std::span<const double> point = at.point();
  std::vector<Knapsack> knapsacks;
  for (int row = 0; row < at.model_rows; ++row) {
    const Terms terms = model.rows[row];
    const auto is_like_first = [&](const Term& term) {
      return std::abs(term.value) == std::abs(terms[0].value);
    };
    const auto is_open = [&](const Term& term) {
      return is_binary(model, term.index) && std::abs(point[term.index] - 0.5) < 0.4999;
    };
    if (terms.size() < 3 || std::ranges::all_of(terms, is_like_first) || std::ranges::none_of(terms, is_open))
      continue;
    for (const double sign : {1, -1}) {
      const double side = sign > 0 ? model.row_upper[row] : -model.row_lower[row];
      if (side == infinity) continue;
      if (std::optional<Knapsack> knapsack = knapsack_of(at, terms, sign, side))
        knapsacks.push_back(std::move(*knapsack));
    }
  }
  return knapsacks;
}

std::vector<Cut> separate_lifted_covers(const Separation& at) {
  std::vector<Cut> cuts;
  for (const Knapsack& knapsack : knapsacks_at(at)) {
    // The items of greatest value that overflow, less those that the cover can then do without.
    std::vector<int> members;
    double excess = -knapsack.capacity;
    for (; excess <= 0 && members.size() < knapsack.fractional.size(); members.push_back(1))
      excess += knapsack.fractional[members.size()].weight;
    for (int item = count_of(members) - 1; item >= 0; --item) {
      if (knapsack.fractional[item].weight >= excess) continue;
      excess -= knapsack.fractional[item].weight;
      members[item] = 0;
    }
    if (std::optional<Cut> cut = knapsack.lift(members)) cuts.push_back(std::move(*cut));
  }
  return cuts;
}

}  // namespace coppice::mip
