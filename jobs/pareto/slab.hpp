#pragma once

#include <optional>
#include <vector>

#include "jobs/optimum/chain.hpp"
#include "jobs/pareto/boxes.hpp"

namespace coppice::pareto {

/// A 0-1 model with few rows, in whole numbers.
struct Items {
  int objectives = 0;
  Costs start;                ///< the objectives and then the rows, with no item
  std::vector<double> table;  ///< what each item adds to those
  Costs row_lower;
  Costs row_upper;

  [[nodiscard]] int width() const { return count_of(start); }
  [[nodiscard]] int count() const { return count_of(table) / width(); }
  [[nodiscard]] std::span<const double> operator[](int item) const {
    return {table.data() + std::ptrdiff_t{item} * width(), start.size()};
  }
  /// The greatest cost in each objective.
  [[nodiscard]] Costs worst() const;
  static auto fields(auto& self) {
    return std::tie(self.objectives, self.start, self.table, self.row_lower, self.row_upper);
  }
};

/// None for any other model. The items are its columns, and `costs` are its objectives in whole steps.
std::optional<Items> items_of(const LinearModel& model, const std::vector<std::vector<Term>>& costs);

/// Searches a box, and with it all that is as close to the front. An LP gives the weights under which the
/// box reaches least far beyond the LP's own front. The reduced costs then leave few solutions with so small
/// a weighted sum, and all of them are listed. That empties many boxes for the price of one.
struct Slab {
  static constexpr auto kind = "pareto.slab/1";

  struct Point {
    Costs costs;
    std::vector<int> flips;  ///< the items in which it differs from the base

    static auto fields(auto& self) { return std::tie(self.costs, self.flips); }
  };
  struct State {
    Costs weights;
    double level = -infinity;
    std::vector<std::uint8_t> base;
    std::vector<Point> points;  ///< all nondominated ones whose weighted sum is at most the level
    bool is_settled = false;    ///< one of them lies in the box, or else the whole box lies under the level

    static auto fields(auto& self) {
      return std::tie(self.weights, self.level, self.base, self.points, self.is_settled);
    }
  };

  Items items;
  Costs corner;

  bool step(State& found, const Pace& pace) const;
  static auto fields(auto& self) { return std::tie(self.items, self.corner); }
};

/// A search with nothing to do. It keeps the run open, and lets the engine save or stop it.
struct Pause : Nothing {
  static constexpr auto kind = "pareto.pause/1";
  using State = Nothing;

  static bool step(State& /*state*/, const Pace& /*pace*/) { return true; }
};

}  // namespace coppice::pareto
