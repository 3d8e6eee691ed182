#pragma once

// The items' marginal costs, as the solver compares them.

#include <compare>
#include <vector>

#include "jobs/allocate/question.hpp"

namespace coppice::allocate {

/// The step that takes an item from `before` units to one more. An optimum is the first so many in this
/// order.
struct Unit {
  /// Its marginal cost, scaled. One that is close to underflow is stretched; see Curves::marginal_cost().
  double level = 0;
  int item = 0;
  Count before = 0;

  auto operator<=>(const Unit&) const = default;
  static auto fields(auto& self) { return std::tie(self.level, self.item, self.before); }
};

/// What is asked of many items at once: which of their units come before this one?
struct Pivot {
  explicit Pivot(const Unit& chosen);

  Unit unit;
  double just_below;  ///< the level that a later item must not pass
  double log_saving;  ///< of the unit, if it lowers the cost
};

class Curves {
 public:
  Curves() = default;
  explicit Curves(const Question& question);

  /// Its level never falls as `before` rises, whatever the rounding.
  [[nodiscard]] Unit unit(int item, Count before) const { return {level(item, before), item, before}; }
  /// How many units the item has if it takes all before the pivot, but from `low` to `high`.
  [[nodiscard]] Count units_before(const Pivot& pivot, int item, Count low, Count high) const;

  /// A number of the input in the unit of the levels, in which short decimals are whole, and so tie exactly.
  [[nodiscard]] double scaled(double number) const;
  [[nodiscard]] double scale() const { return decimal_scale_ > 0 ? decimal_scale_ : 1; }
  /// In the unit of the levels. It is 0 for a saving below 1e-280.
  [[nodiscard]] static double marginal_cost(const Unit& unit);

  static auto fields(auto& self) {
    return std::tie(self.families_, self.linears_, self.factors_, self.ratios_, self.log_factors_,
                    self.log_ratios_, self.origins_, self.rises_, self.decimal_scale_);
  }

 private:
  void add_rises(std::span<const double> costs);
  [[nodiscard]] Family family(int item) const { return static_cast<Family>(families_[item]); }
  [[nodiscard]] double level(int item, Count before) const;

  // By item. Columns are stored with one copy each, and those that no item needs are empty.
  std::vector<std::uint8_t> families_;
  std::vector<double> linears_;
  std::vector<double> factors_;  ///< of an exponential cost: what the first unit saves
  std::vector<double> ratios_;
  std::vector<double> log_factors_;
  std::vector<double> log_ratios_;
  std::vector<Count> origins_;  ///< in rises_

  std::vector<double> rises_;  ///< of the tables
  double decimal_scale_ = 0;   ///< 0 if no power of ten makes all numbers whole
};

}  // namespace coppice::allocate
