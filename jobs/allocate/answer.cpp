#include "jobs/allocate/answer.hpp"

#include <cmath>
#include <numeric>

#include "io/text/words.hpp"

namespace coppice::allocate {
namespace {

/// Costs are summed in the unit of the levels, where those of short decimals are exact.
class Writer {
 public:
  Writer(const Question& question, const Curves& curves) : question_(question), curves_(curves) {}

  [[nodiscard]] double unscaled(long double cost) const {
    return static_cast<double>(cost) / curves_.scale();
  }

  [[nodiscard]] long double total(const std::vector<Count>& units) const {
    long double sum = 0;
    for (int item = 0; item < count_of(units); ++item) sum += cost(item, units[item]);
    return sum;
  }

  /// Also sets the objective, which it returns.
  double add_allocation(const std::vector<Count>& units, io::Result& result) const {
    std::vector<double> costs(units.size());
    long double sum = 0;
    for (int item = 0; item < count_of(units); ++item) {
      const double own = cost(item, units[item]);
      sum += own;
      costs[item] = unscaled(own);
    }
    io::Table table;
    table.columns.push_back({"name", question_.names});
    table.columns.push_back({"units", std::vector<double>(units.begin(), units.end())});
    table.columns.push_back({"cost", std::move(costs)});
    result.set("allocation", std::move(table));
    result.set("objective", unscaled(sum));
    return unscaled(sum);
  }

  /// The marginal costs of the dearest unit that could be taken back, and of the cheapest that could be
  /// added.
  [[nodiscard]] std::pair<double, double> multipliers(const std::vector<Count>& units) const {
    std::pair<double, double> range{-infinity, infinity};
    for (int item = 0; item < count_of(units); ++item) {
      const Item& given = question_.items[item];
      if (units[item] > given.lower) range.first = std::max(range.first, marginal(item, units[item] - 1));
      if (units[item] < given.upper) range.second = std::min(range.second, marginal(item, units[item]));
    }
    return range;
  }

  [[nodiscard]] io::Table steps(std::vector<Count> units, const std::vector<int>& takers,
                                double objective) const {
    const std::size_t rows = takers.size() + 1;
    std::vector<double> budgets(rows);
    std::iota(budgets.begin(), budgets.end(), static_cast<double>(question_.budget));
    std::vector<double> marginals(rows, NAN);
    std::vector<std::string> items(rows);
    // Sums run outwards from the cheapest budget, so that a cost near 0 is no difference of large ones.
    std::vector<Count> at_cheapest = units;
    std::size_t cheapest = 0;
    for (std::size_t row = 1; row < rows; ++row) {
      const int item = takers[row - 1];
      items[row] = question_.names[item];
      marginals[row] = marginal(item, units[item]++);
      if (marginals[row] >= 0) continue;
      ++at_cheapest[item];
      cheapest = row;
    }
    std::vector<double> objectives(rows, objective);
    const long double least = total(at_cheapest);
    long double sum = least;
    for (std::size_t row = cheapest; row > 0; sum -= marginals[row--]) objectives[row] = unscaled(sum);
    sum = least;
    for (std::size_t row = cheapest + 1; row < rows; ++row) objectives[row] = unscaled(sum += marginals[row]);
    for (double& cost : marginals) cost = unscaled(cost);
    io::Table table;
    table.columns.push_back({"budget", std::move(budgets)});
    table.columns.push_back({"objective", std::move(objectives)});
    table.columns.push_back({"marginal_cost", std::move(marginals)});
    table.columns.push_back({"item", std::move(items)});
    return table;
  }

 private:
  [[nodiscard]] double marginal(int item, Count before) const {
    return Curves::marginal_cost(curves_.unit(item, before));
  }

  [[nodiscard]] double cost(int index, Count units) const {
    const Item& item = question_.items[index];
    if (item.family == Family::table) return curves_.scaled(question_.tables[item.origin + units]);
    const auto x = static_cast<double>(units);
    const double term = item.family == Family::quadratic ? curves_.scaled(item.factor) * x * x
                        : item.family == Family::exponential
                            ? curves_.scaled(item.factor) * std::pow(item.ratio, x)
                            : curves_.scaled(item.factor) / x;
    return term + curves_.scaled(item.linear) * x + curves_.scaled(item.constant);
  }

  const Question& question_;
  const Curves& curves_;
};

/// Gives what is left to the first items that have room.
std::vector<Count> filled_up(const Sharing::State& state) {
  std::vector<Count> units = state.units;
  Count left = state.left;
  for (const auto [item, high] : state.rooms) {
    const Count more = std::min(left, high - units[item]);
    units[item] += more;
    left -= more;
  }
  return units;
}

io::Result frame(const Question& question, const char* status) {
  io::Result result;
  result.set("status", status);
  result.set("objective", {});
  result.set("bound", {});
  result.set("gap", {});
  result.set("budget", question.budget);
  result.set("multiplier_low", {});
  result.set("multiplier_high", {});
  return result;
}

std::string capacity_note(const Question& question) {
  return "the items take at most " + std::to_string(question.most) + " units";
}

io::Gantt bars_of(const io::Table& allocation) {
  constexpr std::size_t most_bars = 40;
  const auto units = [&](std::size_t row) { return allocation.at<double>("units", row); };
  std::vector<std::size_t> rows(allocation.rows());
  std::iota(rows.begin(), rows.end(), 0);
  io::Gantt bars{"Units of each item", {}, {}, {}, "units", "item"};
  if (rows.size() > most_bars) {
    std::ranges::partial_sort(rows, rows.begin() + most_bars, {},
                              [&](std::size_t row) { return std::pair(-units(row), row); });
    bars.caption = "Of " + std::to_string(rows.size()) + " items, these have the most units.";
    rows.resize(most_bars);
  }
  for (const std::size_t row : rows) {
    const std::string& name = allocation.at<std::string>("name", row);
    bars.bars.push_back({count_of(bars.rows), 0, units(row), 0, name,
                         "cost " + io::format_number(allocation.at<double>("cost", row))});
    bars.rows.push_back(name);
  }
  return bars;
}

io::Chart chart_of(const io::Table& steps, const char* column, const char* label, std::size_t first) {
  constexpr std::size_t most_points = 2000;
  io::Series series{label};
  const std::size_t span = steps.rows() - 1 - first;
  const std::size_t points = std::min(span, most_points);
  for (std::size_t point = 0; point <= points; ++point) {
    const std::size_t row = first + point * span / std::max<std::size_t>(points, 1);
    series.x.push_back(steps.at<double>("budget", row));
    series.y.push_back(steps.at<double>(column, row));
  }
  return {std::string("The ") + label + " of each budget", "budget (units)", label, {std::move(series)}};
}

}  // namespace

io::Result describe_infeasible(const Question& question) {
  io::Result result = frame(question, "infeasible");
  result.set("note", question.budget > question.most
                         ? capacity_note(question)
                         : "the items need at least " + std::to_string(question.least) + " units");
  return result;
}

io::Result describe(const Question& question, const Sharing& sharing, const Sharing::State& state) {
  const bool has_ended = state.left == 0 && count_of(state.takers) == sharing.steps;
  io::Result result = frame(question, has_ended ? "optimal" : "stopped");
  const Writer writer(question, sharing.curves);
  const double objective = writer.add_allocation(filled_up(state), result);
  const auto [low, high] = writer.multipliers(state.units);
  const auto set_bound = [&](double bound) {
    result.set("bound", bound);
    result.set_number("gap", relative_gap({objective, bound}));
  };
  if (state.left > 0) {
    // The units so far are the cheapest, and each further one adds at least the multiplier.
    const long double sure = writer.total(state.units);
    const long double rest = static_cast<long double>(state.left) * high;
    const double bound = writer.unscaled(sure + rest - 1e-13 * (std::abs(sure) + std::abs(rest)));
    set_bound(std::min(bound, objective));
    return result;
  }
  set_bound(objective);
  result.set_number("multiplier_low", writer.unscaled(low));
  result.set_number("multiplier_high", writer.unscaled(high));
  if (question.up_to > question.most) result.set("note", capacity_note(question));
  if (question.up_to) result.set("steps", writer.steps(state.units, state.takers, objective));
  return result;
}

std::vector<io::Figure> draw(const io::Result& result) {
  std::vector<io::Figure> figures;
  if (const auto* allocation = result.find<io::Table>("allocation"))
    figures.emplace_back(bars_of(*allocation));
  if (const auto* steps = result.find<io::Table>("steps"); steps != nullptr && steps->rows() > 1) {
    figures.emplace_back(chart_of(*steps, "objective", "least cost", 0));
    figures.emplace_back(chart_of(*steps, "marginal_cost", "marginal cost", 1));
  }
  return figures;
}

}  // namespace coppice::allocate
