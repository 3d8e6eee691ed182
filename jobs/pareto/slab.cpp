#include "jobs/pareto/slab.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/model/decimals.hpp"
#include "engine/relax/lp.hpp"

namespace coppice::pareto {
namespace {

constexpr int most_slab_rows = 10;
/// A listing of fewer steps costs less than the search around it, so it goes deeper than the box needs.
constexpr double least_steps = 5e4;
/// Past this many, the box is left to the solver.
constexpr double most_steps = 3e7;

/// Minimises how far the corner must move, in shares of the objectives' ranges, to meet the relaxation.
Milp distance_problem(const Items& items, const Costs& corner) {
  Milp lp;
  for (int item = 0; item < items.count(); ++item) lp.add_column(0, 0, 1, false);
  const int distance = lp.add_column(items.count(), -infinity, infinity, false);
  for (int line = 0; line < items.width(); ++line) {
    std::vector<Term> terms;
    double range = 1;
    for (int item = 0; item < items.count(); ++item) {
      if (items[item][line] != 0) terms.push_back({item, items[item][line]});
      range += std::abs(items[item][line]);
    }
    const int row = line - items.objectives;
    if (row < 0) terms.push_back({distance, -range});
    lp.add_row(terms, row < 0 ? -infinity : items.row_lower[row] - items.start[line],
               (row < 0 ? corner[line] : items.row_upper[row]) - items.start[line]);
  }
  return lp;
}

/// With prices on the objectives and the rows, the weighted sum of a solution is the floor, plus the loss of
/// each flip of the base, plus the price of its slack.
class Listing {
 public:
  Listing(const Items& items, std::span<const double> duals, Slab::State& found)
      : items_(items), found_(found), sums_(items.start) {
    Costs prices(items.width());
    for (int line = 0; line < items.width(); ++line) {
      const int row = line - items.objectives;
      prices[line] = row < 0 ? std::max(-duals[line], 0.0) : -duals[line];
      if (row < 0 || prices[line] == 0) continue;
      const double side = prices[line] > 0 ? items.row_upper[row] : items.row_lower[row];
      if (std::isinf(side)) prices[line] = 0;
      if (prices[line] != 0) excess_ -= prices[line] * side;
    }
    found.weights.assign(prices.begin(), prices.begin() + items.objectives);
    const auto price_of = [&](std::span<const double> sums, int from) {
      return std::inner_product(sums.begin() + from, sums.end(), prices.begin() + from, 0.0);
    };
    noise_ = std::abs(excess_);
    for (int item = 0; item < items.count(); ++item) {
      const double reduced = price_of(items[item], 0);
      const double way = reduced < 0 ? -1 : 1;
      found.base.push_back(reduced < 0 ? 1 : 0);
      flips_.push_back({way * reduced, way * price_of(items[item], items.objectives), item});
      for (int line = 0; line < items.width(); ++line) {
        sums_[line] += found.base[item] * items[item][line];
        noise_ += std::abs(prices[line] * items[item][line]);
      }
    }
    for (int line = 0; line < items.width(); ++line) noise_ += std::abs(prices[line] * items.start[line]);
    noise_ *= 1e-11;
    floor_ = price_of(sums_, 0) + excess_;
    excess_ += price_of(sums_, items.objectives);
    std::ranges::sort(flips_, {}, [](const Flip& flip) { return std::pair(flip.loss, flip.item); });
    flips_.push_back({infinity, 0, 0});
  }

  [[nodiscard]] double floor() const { return floor_; }
  [[nodiscard]] double steps() const { return steps_; }
  /// A depth under which the listing is short, unless many flips lose the same.
  [[nodiscard]] double shallow() const {
    return flips_[std::min<std::size_t>(flips_.size() - 1, 12) - 1].loss;
  }

  /// Lists all up to that much over the floor. False if it took too long; the points are then as before.
  bool run(double depth) {
    depth_ = depth + noise_;
    steps_ = 0;
    points_ = found_.points;
    if (excess_ <= noise_) try_path();
    extend(flips_.data(), 0, excess_);
    if (steps_ > most_steps) return false;
    found_.points = std::move(points_);
    found_.level = floor_ + depth;
    known_ = depth - noise_;
    return true;
  }

 private:
  struct Flip {
    double loss = 0;
    double excess = 0;  ///< what it adds to the priced rows, whose sum a solution keeps under 0
    int item = 0;
  };

  void extend(const Flip* flip, double loss, double excess) {
    const Flip* const first = flip;
    if (path_.size() > 32) steps_ = infinity;  // each subset of the path would be listed too
    for (; loss + flip->loss <= depth_ && steps_ <= most_steps; ++flip) {
      const double more = loss + flip->loss;
      const double over = excess + flip->excess;
      const bool is_candidate = over <= noise_ && more - over <= depth_ && more - over > known_;
      const bool goes_on = more + flip[1].loss <= depth_;
      if (!is_candidate && !goes_on) continue;
      path_.push_back(flip->item);
      if (is_candidate) try_path();
      if (goes_on) extend(flip + 1, more, over);
      path_.pop_back();
    }
    steps_ += static_cast<double>(flip - first);
  }

  void try_path() {
    steps_ += 10;
    trial_ = sums_;
    for (const int item : path_) {
      const double way = 1 - 2 * found_.base[item];
      for (int line = 0; line < items_.width(); ++line) trial_[line] += way * items_[item][line];
    }
    for (int row = 0; row < count_of(items_.row_lower); ++row) {
      const double activity = trial_[items_.objectives + row];
      if (activity < items_.row_lower[row] || activity > items_.row_upper[row]) return;
    }
    trial_.resize(items_.objectives);
    const auto better = std::ranges::find_if(
        points_, [&](const Slab::Point& point) { return is_at_most(point.costs, trial_); });
    steps_ += static_cast<double>(better - points_.begin());
    if (better != points_.end())
      return std::iter_swap(better, points_.begin() + (better - points_.begin()) / 2);
    std::erase_if(points_, [&](const Slab::Point& point) { return is_at_most(trial_, point.costs); });
    points_.push_back({trial_, path_});
  }

  const Items& items_;
  Slab::State& found_;
  Costs sums_;  ///< of the base
  double floor_ = 0;
  double excess_ = 0;
  double noise_ = 0;  ///< more than the rounding error of any sum
  std::vector<Flip> flips_;
  double depth_ = 0;
  double known_ = -infinity;  ///< what is less deep was seen in an earlier run
  double steps_ = 0;
  std::vector<int> path_;
  Costs trial_;
  std::vector<Slab::Point> points_;
};

}  // namespace

Costs Items::worst() const {
  Costs costs(start.begin(), start.begin() + objectives);
  for (int item = 0; item < count(); ++item) {
    for (int at = 0; at < objectives; ++at) costs[at] += std::max((*this)[item][at], 0.0);
  }
  return costs;
}

std::optional<Items> items_of(const LinearModel& model, const std::vector<std::vector<Term>>& costs) {
  for (int column = 0; column < model.column_count(); ++column) {
    if (!model.is_integer(column) || model.lower[column] != 0 || model.upper[column] != 1) return {};
  }
  if (model.cost.empty() || mip::has_logic(model)) return {};
  Items items{count_of(costs), {}, {}, {}, {}};
  std::vector<std::vector<Term>> lines = costs;
  for (int row = 0; row < model.row_count(); ++row) {
    const double lower = model.row_lower[row];
    const double upper = model.row_upper[row];
    if (lower == -infinity && upper == infinity) continue;
    if (count_of(items.row_lower) == most_slab_rows) return {};
    const Rational step = decimal_measure(model, model.rows[row]);
    for (Term& term : lines.emplace_back(model.rows[row].begin(), model.rows[row].end()))
      term.value = static_cast<double>(Rational::decimal(term.value) / step);
    items.row_lower.push_back(
        std::isinf(lower) ? lower : static_cast<double>((Rational::decimal(lower) / step).ceil()));
    items.row_upper.push_back(
        std::isinf(upper) ? upper : static_cast<double>((Rational::decimal(upper) / step).floor()));
    if (!(items.row_lower.back() <= items.row_upper.back()) || lower == infinity || upper == -infinity)
      return {};
  }
  items.start.resize(lines.size());
  items.table.resize(lines.size() * model.cost.size());
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (const auto [column, value] : lines[line]) {
      if (std::abs(value) > 1e9) return {};
      items.table[column * lines.size() + line] = value;
    }
  }
  return items;
}

bool Slab::step(State& found, const Pace& pace) const {
  Lp lp(distance_problem(items, corner), pace.is_stopping);
  const LpStatus status = lp.solve();
  if (status != LpStatus::optimal) return status != LpStatus::unfinished;
  Listing listing(items, lp.duals(), found);
  const double needed = std::inner_product(corner.begin(), corner.end(), found.weights.begin(), 0.0);
  const double whole =
      std::inner_product(found.weights.begin(), found.weights.end(), items.worst().begin(), 0.0);
  const auto is_in_box = [&](const Point& point) { return is_at_most(point.costs, corner); };
  const double unit = std::ranges::max(found.weights);
  for (double depth = std::max(listing.shallow(), unit / 64); unit > 0 && listing.run(depth);) {
    pace.count_work(3 * listing.steps() + 100.0 * items.count());
    found.is_settled = found.level >= needed || std::ranges::any_of(found.points, is_in_box);
    if (found.level >= whole || (found.is_settled && listing.steps() >= least_steps)) break;
    // The steps grow like the exponential of the depth's root, so this makes about three times as many.
    depth *= 1 + 2 / std::log(8 + listing.steps());
  }
  return true;
}

}  // namespace coppice::pareto
