#include "jobs/primes/question.hpp"

#include <cmath>
#include <numeric>

#include "engine/model/decimals.hpp"
#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::primes {
namespace {

const Integer& narrow_limit() {
  static const Integer limit = std::int64_t{1} << 60;
  return limit;
}

void refuse_if_long(const Integer& sum, const std::string& file, const std::string& what) {
  if (sum >= narrow_limit() * narrow_limit())
    throw io::InputError(file,
                         what + " needs more than 36 digits for exact sums; round its smallest numbers");
}

/// A model holds doubles, and exact sums of rounded numbers would answer another question.
void warn_of_long_numbers(const LinearModel& model, const JobRequest& request) {
  const auto is_long = [](double number) { return std::isfinite(number) && std::abs(number) >= 0x1p53; };
  const auto warn = [&](const std::string& what) {
    request.warn(request.input.name + ": " + what +
                 " has a number above 9e15, of which only 15 digits are sure to be kept");
  };
  for (int row = 0; row < model.row_count(); ++row) {
    if (is_long(model.row_lower[row]) || is_long(model.row_upper[row]) ||
        std::ranges::any_of(model.rows[row], is_long, &Term::value))
      return warn("row " + io::quote(model.row_names[row]));
  }
  if (std::ranges::any_of(model.cost, is_long)) warn("the objective");
}

/// Sets the base point, and lists the columns that can move, cheapest first.
void rank_columns(Question& question, const std::string& file) {
  const LinearModel& model = question.model;
  for (int column = 0; column < model.column_count(); ++column) {
    const bool is_whole = model.is_integer(column);
    const double low = is_whole ? std::ceil(model.lower[column]) : model.lower[column];
    const double high = is_whole ? std::floor(model.upper[column]) : model.upper[column];
    if (low < 0 || high > 1 || (!is_whole && (low != high || low != std::floor(low)))) {
      throw io::InputError(file, "column " + io::quote(model.column_names[column]) +
                                     " is not binary; primes are defined for 0-1 models only");
    }
    if (low > high) question.system.rows = {{{}, 1}};
    if (low < high) question.columns.push_back(column);
    question.base.push_back(
        static_cast<std::uint8_t>(low < high ? model.sign() * model.cost[column] < 0 : low > 0));
  }
  std::ranges::stable_sort(question.columns, {}, [&](int column) { return std::abs(model.cost[column]); });
}

void scale_costs(Question& question, const std::string& file) {
  const LinearModel& model = question.model;
  const Rational base = decimal_cost(model, std::vector<double>(question.base.begin(), question.base.end()));
  Rational measure = common_measure(base, 1);
  for (const int column : question.columns)
    measure = common_measure(measure, Rational::decimal(model.cost[column]));
  Integers& costs = question.system.costs;
  for (const int column : question.columns)
    costs.emplace_back(Rational::decimal(model.cost[column]).abs() / measure);
  const Integer base_cost(base / measure);
  const Integer units(1 / measure);
  refuse_if_long(std::accumulate(costs.begin(), costs.end(), base_cost.abs() + units), file, "the objective");
  question.base_cost = widened(base_cost);
  question.units = units;

  std::vector<int>& steps = question.system.steps;
  steps.resize(costs.size());
  std::iota(steps.rbegin(), steps.rend(), 0);
  std::ranges::stable_sort(steps, std::greater(),
                           [&](int at) { return costs[at] - (at > 0 ? costs[at - 1] : 0); });
}

/// Adds `sign` times the row >= `sign` times the side, unless every point meets that.
void add_side(Question& question, const std::vector<int>& places, int row, int sign,
              const std::string& file) {
  const LinearModel& model = question.model;
  const double side = sign > 0 ? model.row_lower[row] : model.row_upper[row];
  if (side == -sign * infinity) return;
  const Rational measure = sign * [&] {
    Rational common;
    for (const Term& term : model.rows[row]) common = common_measure(common, Rational::decimal(term.value));
    return common == 0 ? 1 : common;
  }();
  Inequality made;
  Integer at_base;
  Integer lowest;
  Integer highest;
  for (const auto [column, coefficient] : model.rows[row]) {
    Integer value(Rational::decimal(coefficient) / measure);
    if (question.base[column] != 0) at_base += std::exchange(value, -value);
    if (places[column] < 0) continue;
    (value.sign() < 0 ? lowest : highest) += value;
    made.entries.push_back({places[column], value});
  }
  made.least = highest + 1;
  if (std::isfinite(side))
    made.least = std::min(made.least, Integer((Rational::decimal(side) / measure).ceil()) - at_base);
  if (made.least <= lowest) return;
  refuse_if_long(highest - lowest, file, "row " + io::quote(model.row_names[row]));
  question.system.is_wide = question.system.is_wide || highest - lowest >= narrow_limit();
  std::ranges::stable_sort(made.entries, std::greater(),
                           [](const Entry& entry) { return entry.value.abs(); });
  question.system.rows.push_back(std::move(made));
}

bool is_monotone(const Inequality& row, const System& system) {
  std::vector<Entry> entries = row.entries;
  if (std::ranges::any_of(entries,
                          [&](const Entry& entry) { return entry.value.sign() != entries[0].value.sign(); }))
    return false;
  if (system.ordering != Ordering::ranks) return system.ordering == Ordering::inclusion;
  std::ranges::sort(entries, {}, &Entry::index);
  return entries.empty() ||
         (entries[0].index + count_of(entries) == system.size() &&
          std::ranges::is_sorted(entries, {}, [](const Entry& entry) { return entry.value.abs(); }));
}

}  // namespace

Ordering ordering_of(const Options& options) {
  return static_cast<Ordering>(choice_of(options, "order", {"p1", "p2", "p3"}));
}

Question read_question(const JobRequest& request) {
  const std::string& file = request.input.name;
  Question question;
  question.model = mip::load_model(request);
  const LinearModel& model = question.model;
  if (mip::has_logic(model))
    throw io::InputError(file, "has sets, indicators or semi-continuous columns; write them as rows");
  System& system = question.system;
  system.ordering = ordering_of(request.options);
  rank_columns(question, file);
  warn_of_long_numbers(model, request);
  scale_costs(question, file);
  std::vector<int> places(model.column_count(), -1);
  for (int place = 0; place < system.size(); ++place) places[question.columns[place]] = place;
  for (int row = 0; row < model.row_count(); ++row) {
    for (const int sign : {1, -1}) add_side(question, places, row, sign, file);
  }
  system.is_convex =
      std::ranges::all_of(system.rows, [&](const Inequality& row) { return is_monotone(row, system); });
  return question;
}

}  // namespace coppice::primes
