#include "jobs/mip/model_io.hpp"

#include <fnmatch.h>

#include "engine/model/decimals.hpp"
#include "io/model/model_reader.hpp"
#include "io/text/words.hpp"

namespace coppice::mip {
namespace {

/// Only * and ? are special.
bool matches(const std::string& pattern, const std::string& name) {
  return fnmatch(io::replace_all(io::replace_all(pattern, "\\", "\\\\"), "[", "\\[").c_str(), name.c_str(),
                 0) == 0;
}

}  // namespace

void check_model_options(const Options& options) {
  io::check_model_format(options.text("format").value_or(""));
}

LinearModel load_model(const JobRequest& request) {
  return io::read_model(request.text(), request.options.text("format").value_or(""), request.warn,
                        request.options.count("problem"));
}

io::NamedValues nonzeros(const LinearModel& model, std::span<const double> point) {
  io::NamedValues list;
  for (std::size_t column = 0; column < std::min(point.size(), model.column_names.size()); ++column) {
    if (point[column] == 0) continue;
    list.names.push_back(model.column_names[column]);
    list.values.push_back(point[column]);
  }
  return list;
}

std::vector<std::string> split_list(const std::string& text) {
  std::vector<std::string> words(1);
  int depth = 0;
  for (const char letter : text) {
    depth += (letter == '(' || letter == '[' ? 1 : 0) - (letter == ')' || letter == ']' ? 1 : 0);
    letter == ',' && depth <= 0 ? void(words.emplace_back()) : words.back().push_back(letter);
  }
  for (std::string& word : words) word = std::string(io::trim(word));
  std::erase(words, "");
  return words;
}

std::vector<int> places_named(const std::vector<std::string>& names, const std::string& list,
                              const std::string& complaint) {
  const NameIndex index(names);
  std::vector<int> places;
  for (const std::string& word : index.find(list) ? std::vector{list} : split_list(list)) {
    const std::size_t before = places.size();
    const std::optional<int> named = index.find(word);
    if (named) places.push_back(*named);
    for (int place = 0; place < count_of(names) && !named; ++place) {
      if (matches(word, names[place])) places.push_back(place);
    }
    if (places.size() == before)
      throw io::InputError(complaint + " " + io::quote(word) + io::suggest(word, names));
  }
  return places;
}

Rational Expression::at(std::span<const double> point) const {
  return decimal_dot(terms, point) + Rational::decimal(constant);
}

void Expression::negate() {
  for (Term& term : terms) term.value = -term.value;
  constant = -constant;
}

void Expression::add_to(std::vector<Rational>& costs, const Rational& times) const {
  if (times == 0) return;
  for (const auto [column, value] : terms) costs[column] += times * Rational::decimal(value);
}

Expression objective_of(const LinearModel& model) {
  Expression objective{model.objective_name.empty() ? "objective" : model.objective_name, {}, model.offset};
  for (int column = 0; column < model.column_count(); ++column) {
    if (model.cost[column] != 0) objective.terms.push_back({column, model.cost[column]});
  }
  return objective;
}

Expression row_of(const LinearModel& model, int row) {
  const auto constant = std::ranges::find(model.row_constants, row, &Term::index);
  return {model.row_names[row],
          {model.rows[row].begin(), model.rows[row].end()},
          constant == model.row_constants.end() ? 0 : constant->value};
}

std::vector<int> free_rows(const LinearModel& model) {
  std::vector<int> rows;
  for (int row = 0; row < model.row_count(); ++row) {
    if (model.row_lower[row] == -infinity && model.row_upper[row] == infinity) rows.push_back(row);
  }
  return rows;
}

Expression expression_named(const LinearModel& model, const std::string& name, const std::string& file) {
  if (const std::optional<int> row = NameIndex(model.row_names).find(name)) return row_of(model, *row);
  if (Expression objective = objective_of(model); objective.name == name) return objective;
  if (const std::optional<int> column = NameIndex(model.column_names).find(name))
    return {name, {{*column, 1}}, 0};
  std::vector<std::string> names = model.row_names;
  names.push_back(objective_of(model).name);
  throw io::InputError(file, "has no row or column named " + io::quote(name) + io::suggest(name, names));
}

bool has_logic(const LinearModel& model) {
  return !model.sets.empty() || !model.semicontinuous.empty() || !model.indicators.empty();
}

NameIndex::NameIndex(const std::vector<std::string>& names) {
  for (int place = 0; place < count_of(names); ++place) places_.add(names[place], place);
}

int NameIndex::at(std::string_view name) const {
  if (const std::optional<int> place = find(name)) return *place;
  throw std::runtime_error("the model has no " + io::quote(name));
}

std::vector<double> NameIndex::point_of(const io::NamedValues& list, std::vector<double> point) const {
  point.resize(places_.size());
  for (std::size_t entry = 0; entry < list.names.size(); ++entry)
    point[at(list.names[entry])] = list.values[entry];
  return point;
}

}  // namespace coppice::mip
