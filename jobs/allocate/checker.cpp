// Michaeli and Pollatschek's Theorem 1: an allocation is optimal if no unit gains by a move to another item.
// So the dearest unit that is given must cost no more than the cheapest that is not.

#include <cmath>

#include "io/text/name_table.hpp"
#include "io/text/words.hpp"
#include "jobs/allocate/answer.hpp"
#include "jobs/optimum/claims.hpp"

namespace coppice::allocate {
namespace {

/// The error that a number may have, as a share of its terms, and that of a sum over the items.
constexpr double term_noise = 1e-14;
constexpr double sum_noise = 1e-11;
constexpr double negligible = 1e-270;

template <class Real>
struct Amount {
  Real value = 0;
  double size = 0;  ///< of its terms

  void operator+=(const Amount<double>& more) {
    value += more.value;
    size += more.size;
  }
  [[nodiscard]] bool is(double claimed, double noise) const {
    return std::abs(claimed - value) <= noise * size + negligible;
  }
};

/// A marginal cost. Savings that are too small for a double are told apart by the second number.
using Price = std::pair<double, double>;

/// What is certain of a price, despite rounding.
struct Bracket {
  Price low{-infinity, 0};
  Price high{-infinity, 0};

  [[nodiscard]] bool holds(double claimed) const {
    return low.first - negligible <= claimed && claimed <= high.first + negligible;
  }
};

/// Of a saving whose logarithm is known but for a doubt.
Bracket price_of_saving(double logarithm, double doubt) {
  const double cost = logarithm > -661 ? -std::exp(logarithm) : 0;
  const auto price = [&](double error) {
    const double power = logarithm + error;
    return power > -660 ? Price(cost * (1 + error), 0) : Price(-1e-290, -power);
  };
  return {price(doubt), price(-doubt)};
}

/// The dearest of some units, or the cheapest.
struct Extreme {
  Bracket price;
  int item = -1;
};

/// A whole column, which is quicker to read than cell by cell.
template <class Cell>
std::span<const Cell> cells_of(const io::Table& table, std::string_view name) {
  const Cell& last = table.at<Cell>(name, table.rows() - 1);
  return {&table.at<Cell>(name, 0), &last + 1};
}

class Auditor {
 public:
  explicit Auditor(const Question& question) : question_(question) {}

  /// Returns the objective.
  double read_allocation(const io::Result& result) {
    const auto& table = result.at<io::Table>("allocation");
    require(table.rows() == question_.items.size(), "the allocation does not list every item once");
    require(std::ranges::equal(cells_of<std::string>(table, "name"), question_.names),
            "an item has the wrong name");
    const auto all_units = cells_of<double>(table, "units");
    const auto costs = cells_of<double>(table, "cost");
    Count left = question_.budget;
    units_.reserve(table.rows());
    for (int item = 0; item < count_of(question_.items); ++item) {
      const double units = all_units[item];
      require(units == std::floor(units) && units >= static_cast<double>(question_.items[item].lower) &&
                  units <= static_cast<double>(question_.items[item].upper),
              "an item's units are not whole, or outside its bounds");
      left -= units_.emplace_back(static_cast<Count>(units));
      require(left >= 0, "more units are given than the budget has");
      const Amount<double> own = cost(item);
      require(own.is(costs[item], term_noise), "an item's cost is wrong");
      total_ += own;
    }
    require(left == 0, "some of the budget is not given");
    const double objective = result.at<double>("objective");
    require(total_.is(objective, sum_noise), "the objective is not the sum of the costs");
    return objective;
  }

  void check_multipliers(const io::Result& result) {
    const Extreme cheapest = cheapest_to_add();
    for (int item = 0; item < count_of(units_); ++item) {
      if (units_[item] > question_.items[item].lower) note_given(item);
    }
    refuse_gain(cheapest.price, cheapest.item);
    const auto agrees = [&](const char* key, const Extreme& found) {
      const auto* claimed = result.find<double>(key);
      return claimed != nullptr ? found.price.holds(*claimed) : found.item < 0;
    };
    require(agrees("multiplier_low", dearest_) && agrees("multiplier_high", cheapest),
            "a multiplier is wrong");
  }

  /// If each added unit is the dearest so far, and none is cheaper at the end, all budgets have their
  /// optimum.
  void check_steps(const io::Table& steps) {
    io::NameTable places;
    for (int item = 0; item < count_of(units_); ++item) places.add(question_.names[item], item);
    for (std::size_t row = 0; row < steps.rows(); ++row) {
      if (row > 0) {
        const int item = places.find(steps.at<std::string>("item", row)).value_or(-1);
        require(item >= 0 && units_[item] < question_.items[item].upper, "a step's item cannot take a unit");
        total_.value -= cost(item).value;
        ++units_[item];
        total_ += cost(item);
        const Bracket price = note_given(item);
        refuse_gain(price, item);
        require(price.holds(steps.at<double>("marginal_cost", row)), "a step's marginal cost is wrong");
      }
      require(
          steps.at<double>("budget", row) == static_cast<double>(question_.budget + static_cast<Count>(row)),
          "the steps' budgets are not in a row");
      require(total_.is(steps.at<double>("objective", row), sum_noise), "a step's objective is wrong");
    }
    const Extreme cheapest = cheapest_to_add();
    refuse_gain(cheapest.price, cheapest.item);
  }

 private:
  [[nodiscard]] Amount<double> cost(int index) const {
    const Item& item = question_.items[index];
    const auto x = static_cast<double>(units_[index]);
    double term = item.factor * (x * x);
    if (item.family == Family::exponential) term = item.factor * std::pow(item.ratio, x);
    if (item.family == Family::reciprocal) term = item.factor / x;
    if (item.family == Family::table) term = question_.tables[item.origin + units_[index]];
    return {term + (item.linear * x + item.constant),
            std::abs(term) + std::abs(item.linear * x) + std::abs(item.constant)};
  }

  /// What an item's n-th unit adds to its cost.
  [[nodiscard]] Bracket price_of(int index, Count nth) const {
    const Item& item = question_.items[index];
    const auto n = static_cast<double>(nth);
    double term = item.factor * (n + (n - 1));
    if (item.family == Family::reciprocal) term = -item.factor / n / (n - 1);
    double noise = term_noise * (std::abs(term) + std::abs(item.linear));
    if (item.family == Family::table) {
      const double* after = &question_.tables[item.origin + nth];
      term = after[0] - after[-1];
      noise = term_noise * (std::abs(after[0]) + std::abs(after[-1]));
    } else if (item.family == Family::exponential) {
      const double first = std::log(item.factor * (1 - item.ratio));
      const double decay = (n - 1) * std::log(item.ratio);
      const double doubt = term_noise * (1 + 0.2 * (std::abs(first) - decay));
      const Bracket alone = price_of_saving(first + decay, doubt);
      if (item.linear == 0) return alone;
      noise = term_noise * std::abs(item.linear);
      return {{alone.low.first + item.linear - noise, 0}, {alone.high.first + item.linear + noise, 0}};
    }
    return {{term + item.linear - noise, 0}, {term + item.linear + noise, 0}};
  }

  /// Of the item's last unit, whose price it returns.
  Bracket note_given(int item) {
    const Bracket price = price_of(item, units_[item]);
    if (price.low > dearest_.price.low)
      std::tie(dearest_.price.low, dearest_.item) = std::pair(price.low, item);
    dearest_.price.high = std::max(dearest_.price.high, price.high);
    return price;
  }

  [[nodiscard]] Extreme cheapest_to_add() const {
    Extreme cheapest;
    cheapest.price = {{infinity, 0}, {infinity, 0}};
    for (int item = 0; item < count_of(units_); ++item) {
      if (units_[item] == question_.items[item].upper) continue;
      const Bracket price = price_of(item, units_[item] + 1);
      if (price.high < cheapest.price.high)
        std::tie(cheapest.price.high, cheapest.item) = std::pair(price.high, item);
      cheapest.price.low = std::min(cheapest.price.low, price.low);
    }
    return cheapest;
  }

  void refuse_gain(const Bracket& price, int item) const {
    if (price.high >= dearest_.price.low) return;
    throw std::runtime_error("it is cheaper to move a unit from " +
                             io::quote(question_.names[dearest_.item]) + " to " +
                             io::quote(question_.names[item]));
  }

  const Question& question_;
  std::vector<Count> units_;
  Amount<long double> total_;
  Extreme dearest_;  ///< of the units that are given
};

}  // namespace

std::optional<std::string> find_fault(const Question& question, const io::Result& result) try {
  long double needed = 0;
  long double room = 0;
  for (const Item& item : question.items) {
    needed += static_cast<long double>(item.lower);
    room += static_cast<long double>(item.upper);
  }
  const auto budget = static_cast<long double>(question.budget);
  require(result.at<std::int64_t>("budget") == question.budget, "the result is for another budget");
  if (result.status() == "infeasible") {
    require(budget < needed || budget > room, "a budget that fits the bounds is called infeasible");
    return fault_in_claims(result, {});
  }
  Auditor auditor(question);
  const double objective = auditor.read_allocation(result);
  const auto* steps = result.find<io::Table>("steps");
  if (result.status() != "stopped" || steps != nullptr) auditor.check_multipliers(result);
  if (steps != nullptr) auditor.check_steps(*steps);
  if (result.status() != "stopped" && question.up_to) {
    const long double last = std::min(static_cast<long double>(*question.up_to), room);
    require(steps != nullptr && static_cast<long double>(steps->rows()) == last - budget + 1,
            "the sweep does not end at its last budget");
  }
  return fault_in_claims(result, objective);
} catch (const std::runtime_error& fault) {
  return fault.what();
}

}  // namespace coppice::allocate
