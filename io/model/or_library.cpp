#include "io/model/or_library.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

bool is_rule(const Lines& lines) {
  return trim(lines.line()).find_first_not_of('+') == std::string_view::npos;
}

bool is_heading(const Lines& lines) {
  return lines.words().size() == 2 && same_word(lines.words()[0], "problem");
}

bool has_headings(const Text& text) {
  bool follows_heading = false;
  for (Lines lines(text); lines.next(); follows_heading = is_heading(lines)) {
    if (follows_heading && is_rule(lines)) return true;
  }
  return false;
}

/// Moves behind the next heading and its rule. With `at_once`, only rules may come before it.
bool find_heading(Numbers& numbers, bool at_once) {
  for (bool follows_heading = false; numbers.has_more(); numbers.skip_line()) {
    if (follows_heading && is_rule(numbers.line())) {
      numbers.skip_line();
      return true;
    }
    follows_heading = numbers.starts_line() && is_heading(numbers.line());
    if (at_once && !follows_heading && !is_rule(numbers.line())) numbers.expect_end();
  }
  return false;
}

void add_binary(LinearModel& model, double cost) {
  model.column_names.push_back("x" + std::to_string(model.add_column(cost, 0, 1, true) + 1));
}

void add_row(LinearModel& model, Terms terms, double lower, double upper) {
  model.add_row(terms, lower, upper);
  model.row_names.push_back("r" + std::to_string(model.row_count()));
}

LinearModel read_partitioning(Numbers& numbers) {
  LinearModel model;
  std::vector<std::vector<Term>> rows(numbers.count("the number of rows"));
  for (int columns = numbers.count("the number of columns"), column = 0; column < columns; ++column) {
    add_binary(model, numbers.number("a column's cost"));
    for (int left = numbers.whole("the number of its rows", 0, count_of(rows)); left > 0; --left) {
      std::vector<Term>& row = rows[numbers.whole("a row", 1, count_of(rows)) - 1];
      if (!row.empty() && row.back().index == column)
        numbers.fail("column " + std::to_string(column + 1) + " has a row twice");
      row.push_back({column, 1});
    }
  }
  for (const std::vector<Term>& row : rows) add_row(model, row, 1, 1);
  return model;
}

/// The two layouts differ in the order of their parts. The optimum that they state is not used.
LinearModel read_knapsack(Numbers& numbers, bool is_second_layout) {
  int items = numbers.count(is_second_layout ? "the number of rows" : "the number of items");
  int rows = numbers.count(is_second_layout ? "the number of items" : "the number of rows");
  if (is_second_layout) std::swap(items, rows);
  if (!is_second_layout) numbers.number("the optimum or 0");
  LinearModel model;
  model.maximize = true;
  while (model.column_count() < items) add_binary(model, numbers.number("a profit"));
  std::vector<double> capacities;
  const auto read_capacities = [&] {
    while (count_of(capacities) < rows) capacities.push_back(numbers.number("a capacity"));
  };
  if (is_second_layout) read_capacities();
  for (std::vector<Term> terms; model.row_count() < rows; terms.clear()) {
    for (int item = 0; item < items; ++item) {
      if (const double weight = numbers.number("a weight"); weight != 0) terms.push_back({item, weight});
    }
    add_row(model, terms, -infinity, 0);
  }
  read_capacities();
  if (is_second_layout) numbers.number("the optimum");
  model.row_upper = std::move(capacities);
  return model;
}

std::size_t words_in_first_line(const Text& text) {
  Lines lines(text);
  lines.next();
  return static_cast<std::size_t>(
      std::ranges::find_if(lines.words(), [](std::string_view word) { return word.starts_with("//"); }) -
      lines.words().begin());
}

std::vector<LinearModel> read_as(const Text& text, std::string_view format) {
  Numbers numbers(text);
  std::vector<LinearModel> models;
  if (format == "setpart") {
    models.push_back(read_partitioning(numbers));
  } else if (format == "mknap") {
    const int count = words_in_first_line(text) == 3 ? 1 : numbers.count("the number of problems");
    while (count_of(models) < count) models.push_back(read_knapsack(numbers, false));
  } else if (has_headings(text)) {
    while (find_heading(numbers, !models.empty())) models.push_back(read_knapsack(numbers, true));
  } else {
    models.push_back(read_knapsack(numbers, true));
  }
  numbers.expect_end();
  return models;
}

}  // namespace

bool looks_like_or_library(const Text& text) {
  Lines lines(text);
  return lines.next() && (is_digit(lines.words().front().front()) || has_headings(text));
}

std::vector<LinearModel> read_or_library(const Text& text, std::string_view format) {
  if (!format.empty()) return read_as(text, format);
  if (has_headings(text)) return read_as(text, "mknap2");
  if (words_in_first_line(text) != 2) return read_as(text, "mknap");

  // Both of the others start with two numbers.
  std::vector<std::vector<LinearModel>> readings;
  std::string faults;
  for (const auto& [name, what] :
       {std::pair("setpart", "set partitioning"), std::pair("mknap2", "a knapsack")}) {
    try {
      readings.push_back(read_as(text, name));
    } catch (const InputError& error) {
      faults += faults.empty() ? std::string(error.what()) + " (read as " + what + ")"
                               : "; nor is it " + std::string(what) + ": " +
                                     std::string(error.what()).substr(text.name.size() + 2);
    }
  }
  if (readings.empty()) throw InputError(faults);
  if (readings.size() > 1)
    throw InputError(text.name, 1,
                     "this could be set partitioning or a knapsack; give --format setpart or mknap2");
  return std::move(readings.front());
}

}  // namespace coppice::io
