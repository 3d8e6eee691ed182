// A linear model, or a table of a complementarity problem, as a polyhedron.

#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "io/sheet/sheet.hpp"
#include "io/text/words.hpp"
#include "jobs/vertices/question.hpp"

namespace coppice::vertices {
namespace {

/// The rows of lower <= terms <= upper; -1 for a side that is infinite.
struct Sides {
  int lower = -1;
  int upper = -1;
};

/// Without `names_sides`, a single row has the name itself.
Sides add_sides(Question& question, const std::string& name, Terms terms, double lower, double upper,
                bool names_sides) {
  const bool has_both = std::isfinite(lower) && std::isfinite(upper) && lower != upper;
  const auto add = [&](const std::string& side, double bound, int sign) {
    if (std::isinf(bound)) return -1;
    std::vector<int> places{0};
    std::vector<Rational> entries{Rational::decimal(-sign * bound)};
    for (const auto [column, value] : terms) {
      places.push_back(column + 1);
      entries.push_back(Rational::decimal(sign * value));
    }
    return question.add_row(names_sides || has_both ? side + "(" + name + ")" : name, places, entries,
                            lower == upper);
  };
  const int first = add("lower", lower, 1);
  return {first, lower == upper ? -1 : add("upper", upper, -1)};
}

bool is_name(std::string_view cell) { return !io::looks_like_number(cell) && !Rational::parse(cell); }

/// Fractions and long whole numbers are taken as they are written.
Rational entry_of(const io::Sheet& sheet, int row, int column) {
  const std::string_view cell = sheet.cell(row, column);
  const std::optional<Rational> exact =
      cell.find('.') == std::string::npos ? Rational::parse(cell) : std::nullopt;
  return exact ? *exact : Rational::decimal(sheet.needed_number(row, column));
}

}  // namespace

Question question_of(const LinearModel& model, bool is_relaxed, const std::string& file) {
  if (!model.semicontinuous.empty() || !model.indicators.empty())
    throw io::InputError(file, "has semi-continuous columns or indicators, which no polyhedron describes");
  if (const auto fault =
          fault_in_size(2.0 * (model.row_count() + model.column_count()), model.column_count()))
    throw io::InputError(file, *fault);
  Question question;
  question.polyhedron.dimension = model.column_count() + 1;
  question.variables = model.column_names;
  question.maximize = model.maximize;
  question.objective.push_back(Rational::decimal(model.offset));
  for (int row = 0; row < model.row_count(); ++row)
    add_sides(question, model.row_names[row], model.rows[row], model.row_lower[row], model.row_upper[row],
              false);
  for (int column = 0; column < model.column_count(); ++column) {
    const bool is_whole = model.is_integer(column) && !is_relaxed;
    const double lower = is_whole ? std::ceil(model.lower[column]) : model.lower[column];
    const double upper = is_whole ? std::floor(model.upper[column]) : model.upper[column];
    if (is_whole && upper - lower > 1)
      throw io::InputError(file, io::quote(model.column_names[column]) +
                                     " is an integer with more than two values; --relax ignores integrality");
    const Sides sides =
        add_sides(question, model.column_names[column], std::array{Term{column, 1}}, lower, upper, true);
    if (is_whole && sides.lower >= 0 && sides.upper >= 0)
      question.add_limit({0, 1}, {sides.lower, sides.upper});
    question.objective.push_back(Rational::decimal(model.cost[column]));
  }
  for (const OrderedSet& set : model.sets) {
    if (is_relaxed) break;
    if (set.type != 1 ||
        std::ranges::any_of(set.columns, [&](int column) { return model.lower[column] < 0; }))
      throw io::InputError(file,
                           "has an ordered set of type 2, or one that can be negative; --relax ignores sets");
    std::vector<int> rows;
    rows.reserve(set.columns.size());
    for (const int column : set.columns) rows.push_back(question.add_sign(column));
    question.add_limit({0, 1}, std::move(rows));
  }
  return question;
}

Question read_lcp_table(const io::Text& text, const io::Warn& warn) {
  const std::optional<io::Sheet> grid = io::Sheet::read_grid(text);
  if (!grid) throw io::InputError(text.name, "holds no table of numbers");
  const io::Sheet& sheet = *grid;
  const std::vector<std::string>& header = sheet.header();
  const int top = std::ranges::all_of(header, is_name) ? 1 : 0;
  std::vector<int> rows(sheet.rows() - top);
  std::iota(rows.begin(), rows.end(), top);
  const auto holds_only = [&](int column, const auto& is_wanted) {
    return std::ranges::all_of(rows, [&](int row) { return is_wanted(sheet.cell(row, column)); });
  };
  std::vector<int> columns;
  for (int column = holds_only(0, is_name) ? 1 : 0; column < count_of(header); ++column) {
    if (!header[column].empty() || !holds_only(column, io::is_gap)) columns.push_back(column);
  }
  if (rows.empty() || columns.size() != rows.size() + 1)
    sheet.fail(-1, "a table [M q] has one column more than rows, but this has " +
                       std::to_string(rows.size()) + " rows and " + std::to_string(columns.size()) +
                       " columns");
  if (const auto fault = fault_in_size(count_of(rows), count_of(rows))) sheet.fail(-1, *fault);
  sheet.warn_of_skipped(warn);
  const auto constants =
      std::find(columns.begin(), columns.end() - 1, top > 0 ? io::find_heading(header, {"q"}) : -1);
  std::rotate(columns.begin(), constants, constants + 1);

  Question question;
  question.polyhedron.dimension = count_of(columns);
  std::map<std::string, int> places;
  for (const int column : std::span(columns).subspan(1)) {
    const int place = count_of(places);
    const std::string name =
        top > 0 && !header[column].empty() ? header[column] : "z" + std::to_string(place + 1);
    if (!places.emplace(name, place).second) sheet.fail(-1, "two columns are named " + io::quote(name));
    question.variables.push_back(name);
  }
  // Rows that bear the names of the variables are paired by those.
  if (holds_only(0, [&](std::string_view cell) { return places.contains(std::string(cell)); }))
    std::ranges::stable_sort(rows, {}, [&](int row) { return places.at(std::string(sheet.cell(row, 0))); });
  for (const int row : rows) {
    std::vector<Rational> entries;
    entries.reserve(columns.size());
    for (const int column : columns) entries.push_back(entry_of(sheet, row, column));
    question.add_row("w" + std::to_string(question.row_names.size() + 1), entries);
  }
  return question;
}

}  // namespace coppice::vertices
