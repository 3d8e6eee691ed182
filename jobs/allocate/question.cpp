#include "jobs/allocate/question.hpp"

#include <cmath>

#include "io/sheet/sheet.hpp"
#include "io/text/words.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::allocate {
namespace {

constexpr Count most_steps = 1'000'000;
/// It keeps all marginal costs but the exponential ones clear of underflow.
constexpr double smallest_number = 1e-240;

const io::Keys lower_keys{"lower", "lowerbound", "min", "minimum", "atleast"};
const io::Keys upper_keys{"upper", "upperbound", "max", "maximum", "atmost", "capacity"};

double or_zero(double number) { return std::isnan(number) ? 0 : number; }

/// The 3 of a heading such as "3", "cost 3" or "cost_3".
std::optional<Count> units_in(std::string_view heading) {
  if (io::same_word(heading.substr(0, 4), "cost"))
    heading.remove_prefix(std::min(heading.find_first_not_of(" _", 4), heading.size()));
  const std::optional<double> units = io::parse_number(heading);
  if (!units || *units < 0 || *units > most_units || *units != std::floor(*units)) return {};
  return static_cast<Count>(*units);
}

/// Numbers alone could be a row of costs, so a table's header needs a word that we know.
bool heads_items(const std::vector<std::string>& headings) {
  if (io::find_heading(headings, {"quadratic", "linear", "exponential", "reciprocal"}) >= 0) return true;
  const auto is_known = [](const std::string& heading) {
    return io::heads_names(heading) || io::key_of(heading).starts_with("cost");
  };
  return std::ranges::any_of(headings,
                             [](const std::string& heading) { return units_in(heading).has_value(); }) &&
         (headings.front().empty() || std::ranges::any_of(headings, is_known));
}

class ItemReader {
 public:
  ItemReader(const io::Sheet& sheet, std::vector<double>& tables) : sheet_(sheet), tables_(tables) {
    std::map<Count, int> columns;
    for (int column = 0; column < count_of(sheet.header()); ++column) {
      const std::string& heading = sheet.header()[column];
      const std::optional<Count> units = units_in(heading);
      if (!units && io::looks_like_number(heading))
        sheet.fail(-1, io::quote(heading) + " is no number of units, which is whole and from 0 on");
      if (!units) continue;
      if (!columns.emplace(*units, column).second)
        sheet.fail(-1, "two columns have the cost of " + std::to_string(*units) + " units");
      std::ignore = sheet.column({io::key_of(heading)});  // it is used
    }
    first_units_ = columns.empty() ? 0 : columns.begin()->first;
    for (const auto& [units, column] : columns) {
      if (const Count next = first_units_ + count_of(costs_); units != next)
        sheet.fail(-1, "no column has the cost of " + std::to_string(next) + " units");
      costs_.push_back(column);
    }
  }

  Item read(int row) {
    row_ = row;
    Item item;
    const int kinds = read_factor(item, Family::quadratic, quadratic_) +
                      read_factor(item, Family::exponential, exponential_) +
                      read_factor(item, Family::reciprocal, reciprocal_) + read_table(item);
    const double linear = number(linear_);
    item.linear = or_zero(linear);
    item.constant = or_zero(number(constant_));
    if (kinds == 0 && std::isnan(linear)) fail("this row has no cost");
    if (item.family == Family::table && (item.factor != 0 || item.linear != 0 || item.constant != 0))
      fail("this row has both a table of costs and a formula; leave one of them empty");
    if (item.family == Family::exponential) {
      item.ratio = or_zero(number(ratio_));
      if (item.ratio <= 0 || item.ratio >= 1)
        fail("an exponential cost needs a number above 0 and below 1 in the column 'ratio'");
    }
    read_bounds(item);
    if (item.family == Family::table) require_convex(item);
    return item;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { sheet_.fail(row_, cause); }

  /// NaN for an empty cell or a dash, as that is quicker to return than an optional. Words such as "inf" and
  /// "NA" mean the same only where they cannot hide a missing number.
  [[nodiscard]] double number(int column, bool may_be_word = false) const {
    if (column < 0) return NAN;
    const std::string_view cell = sheet_.cell(row_, column);
    if (cell.empty() || (cell.size() == 1 && cell[0] == '-') ||
        (may_be_word && !io::is_digit(cell.back()) && io::is_gap(cell)))
      return NAN;
    const double value = sheet_.needed_number(row_, column);
    if (value != 0 && std::abs(value) < smallest_number)
      fail(io::quote(cell) + " is too small; write 0, or at least 1e-240");
    return value;
  }

  /// 1 if the cell has a number, and otherwise 0.
  int read_factor(Item& item, Family family, int column) const {
    const double factor = number(column);
    if (std::isnan(factor)) return 0;
    if (factor < 0) fail("the cost is not convex: " + io::quote(sheet_.header()[column]) + " is negative");
    if (factor == 0) return 1;
    if (item.factor != 0) fail("a row may have only one of 'quadratic', 'exponential' and 'reciprocal'");
    item.family = family;
    item.factor = factor;
    item.lower = family == Family::reciprocal ? 1 : 0;
    return 1;
  }

  /// The same for any of the table's cells. Those that are filled are the item's bounds.
  int read_table(Item& item) {
    const std::size_t start = tables_.size();
    Count units = first_units_ - 1;
    for (const int column : costs_) {
      ++units;
      const double cost = number(column, true);
      if (std::isnan(cost)) continue;
      if (tables_.size() == start) {
        item.family = Family::table;
        item.lower = units;
        item.origin = static_cast<Count>(start) - units;
      } else if (units != item.upper + 1) {
        fail("the table has a gap in column " +
             io::quote(sheet_.header()[costs_[item.upper + 1 - first_units_]]));
      }
      item.upper = units;
      tables_.push_back(cost);
    }
    return tables_.size() > start ? 1 : 0;
  }

  [[nodiscard]] Count bound(int column, Count otherwise) const {
    const double units = number(column, column == upper_);
    if (std::isnan(units)) return otherwise;
    if (units < 0 || units != std::floor(units))
      fail("a bound is a whole number from 0 on, not " + io::quote(sheet_.cell(row_, column)));
    return static_cast<Count>(units);
  }

  void read_bounds(Item& item) const {
    item.lower = std::max(item.lower, bound(lower_, 0));
    item.upper = std::min(item.upper, bound(upper_, item.upper));
    if (item.lower > item.upper) {
      fail("by its bounds and its cost, this item needs a number of units that is at least " +
           std::to_string(item.lower) + " and at most " + std::to_string(item.upper));
    }
  }

  void require_convex(const Item& item) const {
    const auto cost = [&](Count units) { return tables_[item.origin + units]; };
    const auto shown = [&](Count unit) {
      return "unit " + std::to_string(unit) + " takes it from " + io::format_number(cost(unit - 1)) + " to " +
             io::format_number(cost(unit));
    };
    double floor = -infinity;
    Count dearest = 0;
    for (Count unit = item.lower + 1; unit <= item.upper; ++unit) {
      const double rise = cost(unit) - cost(unit - 1);
      const double noise = table_noise * (std::abs(cost(unit)) + std::abs(cost(unit - 1)));
      if (rise + noise < floor) {
        fail("the cost is not convex: " + shown(dearest) + ", but " + shown(unit) +
             "; each unit must add at least as much as the one before");
      }
      if (rise - noise > floor) std::tie(floor, dearest) = std::pair(rise - noise, unit);
    }
  }

  const io::Sheet& sheet_;
  std::vector<double>& tables_;
  int quadratic_ = sheet_.column({"quadratic"});
  int exponential_ = sheet_.column({"exponential"});
  int ratio_ = sheet_.column({"ratio", "base"});
  int reciprocal_ = sheet_.column({"reciprocal"});
  int linear_ = sheet_.column({"linear"});
  int constant_ = sheet_.column({"constant"});
  int lower_ = sheet_.column(lower_keys);
  int upper_ = sheet_.column(upper_keys);
  std::vector<int> costs_;  ///< the table's columns, from that of first_units_ on
  Count first_units_ = 0;
  int row_ = 0;
};

void read_items(const JobRequest& request, Question& question) {
  const std::optional<io::Sheet> sheet = io::Sheet::read(request.text(), heads_items);
  if (!sheet) {
    throw io::InputError(request.input.name, 1,
                         "expected a header with a column 'quadratic', 'linear', 'exponential' or "
                         "'reciprocal', or one such as name,0,1,2 above tables of costs");
  }
  ItemReader reader(*sheet, question.tables);
  question.items.reserve(sheet->rows());
  for (int row = 0; row < sheet->rows(); ++row) {
    const Item& item = question.items.emplace_back(reader.read(row));
    question.least = std::min(question.least + item.lower, most_units + 1);
    question.most = std::min(question.most + item.upper, most_units + 1);
  }
  question.names = sheet->names();
  sheet->warn_of_unused(request.warn);
}

std::optional<Count> budget_in(const Options& options, const std::string& option) {
  const std::optional<std::uint64_t> units = options.count(option);
  if (!units) return {};
  if (std::cmp_greater(*units, most_units)) throw io::InputError("--" + option + " may be at most 1e15");
  return static_cast<Count>(*units);
}

void check_sweep(Count first, Count last) {
  if (last < first) throw io::InputError("--up-to is below the first budget, " + std::to_string(first));
  if (last - first > most_steps)
    throw io::InputError("a sweep may add at most a million units; raise --budget, or lower --up-to");
}

}  // namespace

void check_options(const Options& options) {
  choice_of(options, "format", {"csv"});
  const std::optional<Count> budget = budget_in(options, "budget");
  const std::optional<Count> up_to = budget_in(options, "up-to");
  if (!budget && !up_to) throw io::InputError("say how many units there are to share, as in --budget 100");
  if (budget && up_to) check_sweep(*budget, *up_to);
}

Question read_question(const JobRequest& request) {
  check_problem(request, 1);
  Question question;
  read_items(request, question);
  question.up_to = budget_in(request.options, "up-to");
  question.budget =
      budget_in(request.options, "budget").value_or(std::min(question.least, question.up_to.value_or(0)));
  if (question.up_to) check_sweep(question.budget, *question.up_to);
  return question;
}

}  // namespace coppice::allocate
