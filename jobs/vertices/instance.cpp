// A linear model, or a table of a complementarity problem, as a polyhedron.

#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "io/sheet/sheet.hpp"
#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"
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
  const bool is_equation = std::isfinite(lower) && lower == upper;
  const bool has_both = std::isfinite(lower) && std::isfinite(upper) && lower != upper;
  const auto add = [&](const std::string& side, double bound, int sign) {
    if (bound == -sign * infinity) return -1;
    if (std::isinf(bound)) return question.add_row(name, std::array{Rational(-1)});
    std::vector<int> places{0};
    std::vector<Rational> entries{Rational::decimal(-sign * bound)};
    for (const auto [column, value] : terms) {
      places.push_back(column + 1);
      entries.push_back(Rational::decimal(sign * value));
    }
    return question.add_row(names_sides || has_both ? side + "(" + name + ")" : name, places, entries,
                            is_equation);
  };
  const int first = add("lower", lower, 1);
  return {first, is_equation ? -1 : add("upper", upper, -1)};
}

bool is_number(std::string_view cell) { return io::looks_like_number(cell) || Rational::parse(cell); }
bool is_name(std::string_view cell) { return !is_number(cell); }

/// Fractions and long numbers are taken as they are written.
Rational entry_of(const io::Sheet& sheet, int row, int column) {
  const std::string_view cell = sheet.cell(row, column);
  const std::optional<Rational> exact = Rational::parse(cell);
  if (exact && cell.find('.') == std::string::npos) return *exact;
  const double number = sheet.needed_number(row, column);  // refuses a point that may group thousands
  return exact ? *exact : Rational::decimal(number);
}

/// Rows that bear the names of the variables are paired by those.
void sort_by_names(std::vector<int>& rows, const io::Sheet& sheet, const std::map<std::string, int>& places) {
  if (std::ranges::none_of(rows, [&](int row) { return places.contains(std::string(sheet.cell(row, 0))); }))
    return;
  std::vector<int> sorted(rows.size(), -1);
  for (const int row : rows) {
    const std::string name(sheet.cell(row, 0));
    if (!places.contains(name))
      sheet.fail(row,
                 "other rows are named after their variables, but no column is named " + io::quote(name));
    if (std::exchange(sorted[places.at(name)], row) >= 0)
      sheet.fail(row, "two rows are named " + io::quote(name));
  }
  rows = std::move(sorted);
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
  const mip::NameIndex columns(model.column_names);
  for (int row = 0; row < model.row_count(); ++row) {
    const std::string& name = model.row_names[row];
    add_sides(question, columns.find(name) ? "row(" + name + ")" : name, model.rows[row],
              model.row_lower[row], model.row_upper[row], false);
  }
  std::vector<int> signs;  // -1 where the lower bound is not 0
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
    signs.push_back(lower == 0 ? sides.lower : -1);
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
    for (const int column : set.columns)
      rows.push_back(signs[column] >= 0 ? signs[column] : question.add_unnamed_sign(column));
    question.add_limit({0, 1}, std::move(rows));
  }
  return question;
}

Question read_lcp_table(const io::Text& text, const io::Warn& warn) {
  const std::optional<io::Sheet> grid = io::Sheet::read_grid(text, is_number);
  if (!grid) throw io::InputError(text.name, "holds no table of numbers");
  const io::Sheet& sheet = *grid;
  sheet.warn_of_skipped(warn);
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
  const int headed = top > 0 ? io::find_heading(header, {"q", "constant", "const"}) : -1;
  if (top > 0 && headed < 0 && !header[columns.back()].empty())
    warn(text.name + ": no column is headed q, so the last one, " + io::quote(header[columns.back()]) +
         ", is taken for the q of q + M z >= 0");
  const auto constants = std::find(columns.begin(), columns.end() - 1, headed);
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
  sort_by_names(rows, sheet, places);
  for (const int row : rows) {
    std::vector<Rational> entries;
    entries.reserve(columns.size());
    for (const int column : columns) entries.push_back(entry_of(sheet, row, column));
    question.add_row("w" + std::to_string(question.row_names.size() + 1), entries);
  }
  return question;
}

}  // namespace coppice::vertices
