#include "io/model/model_builder.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/model/rational.hpp"
#include "io/text/words.hpp"

namespace coppice::io {

std::optional<int> ModelBuilder::find_column(std::string_view name) const { return columns_.find(name); }

std::optional<int> ModelBuilder::find_row(std::string_view name) const { return rows_.find(name); }

int ModelBuilder::column(std::string_view name) {
  const int column = columns_.add(name, model_.column_count());
  if (column == model_.column_count()) {
    model_.add_column(0, 0, infinity, false);
    model_.column_names.emplace_back(name);
  }
  return column;
}

int ModelBuilder::add_row(std::string_view name, int line) {
  const int row = count_of(model_.row_names);
  if (!name.empty() && rows_.add(name, row) != row) {
    throw InputError(text_.name, line, "there is already a row named " + quote(name));
  }
  model_.row_names.emplace_back(name);
  model_.row_lower.push_back(-infinity);
  model_.row_upper.push_back(infinity);
  return row;
}

void ModelBuilder::check_size(double value, const char* what, int line) const {
  if (std::abs(value) < huge_number) return;
  throw InputError(text_.name, line,
                   std::string("the ") + what + " " + format_number(value) +
                       " is too large: it must be under 1e20, so rescale the model");
}

void ModelBuilder::add_to(double& sum, double value, const char* what, int line) const {
  sum = add_decimals(sum, value);
  check_size(sum, what, line);
}

void ModelBuilder::add_cost(int column, double value, int line) {
  if (repeats_ == Repeats::are_refused && model_.cost[column] != 0) {
    throw InputError(text_.name, line,
                     "column " + quote(model_.column_names[column]) + " already has a cost");
  }
  add_to(model_.cost[column], value, "cost", line);
}

void ModelBuilder::add_offset(double value, int line) {
  add_to(model_.offset, value, "objective constant", line);
}

void ModelBuilder::add_coefficient(int row, int column, double value, int line) {
  check_size(value, "coefficient", line);
  if (value != 0) coefficients_.push_back({row, column, value, line});
}

void ModelBuilder::add_indicator(const Indicator& indicator, int line) {
  model_.indicators.push_back(indicator);
  indicator_lines_.push_back(line);
}

void ModelBuilder::begin_set(int type) { model_.sets.push_back({type, {}}); }

void ModelBuilder::add_to_set(int column, std::optional<double> weight, int line) {
  const int set = count_of(model_.sets) - 1;
  const bool is_first = set_members_.empty() || set_members_.back().row != set;
  set_members_.push_back({set, column, weight.value_or(is_first ? 1 : set_members_.back().value + 1), line});
}

void ModelBuilder::build_rows() {
  const int rows = count_of(model_.row_names);
  std::vector<std::size_t> ends(rows + 1);  // a counting sort by row
  for (const Entry& entry : coefficients_) ++ends[entry.row + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<const Entry*> sorted(coefficients_.size());
  for (const Entry& entry : coefficients_) sorted[ends[entry.row]++] = &entry;

  std::vector<int> place(model_.column_count(), -1);
  std::vector<Term> terms;
  std::size_t next = 0;
  for (int row = 0; row < rows; ++row) {
    terms.clear();
    for (; next < ends[row]; ++next) {
      const Entry& entry = *sorted[next];
      if (place[entry.column] < 0) {
        place[entry.column] = count_of(terms);
        terms.push_back({entry.column, entry.value});
      } else if (repeats_ == Repeats::add_up) {
        add_to(terms[place[entry.column]].value, entry.value, "coefficient", entry.line);
      } else {
        throw InputError(text_.name, entry.line,
                         "column " + quote(model_.column_names[entry.column]) +
                             " already has a coefficient in row " + quote(model_.row_names[row]));
      }
    }
    for (const Term& term : terms) place[term.index] = -1;
    std::erase_if(terms, [](const Term& term) { return term.value == 0; });
    model_.rows.append(terms);
  }
}

void ModelBuilder::build_sets() {
  std::ranges::stable_sort(set_members_, {},
                           [](const Entry& member) { return std::pair(member.row, member.value); });
  std::vector<int> last_set(model_.column_count(), -1);
  const Entry* previous = nullptr;
  for (const Entry& member : set_members_) {
    OrderedSet& set = model_.sets[member.row];
    const std::string& name = model_.column_names[member.column];
    if (std::exchange(last_set[member.column], member.row) == member.row) {
      throw InputError(text_.name, member.line, quote(name) + " is in this set twice");
    }
    if (set.type == 2 && !set.columns.empty() && previous != nullptr && previous->value == member.value) {
      throw InputError(text_.name, member.line,
                       quote(name) + " has the weight of another member, which leaves the set's order open");
    }
    set.columns.push_back(member.column);
    previous = &member;
  }
}

void ModelBuilder::name_rows() {
  for (int row = 0; row < model_.row_count(); ++row) {
    std::string& name = model_.row_names[row];
    if (!name.empty()) continue;
    name = "R" + std::to_string(row + 1);
    while (rows_.find(name)) name += '_';
  }
}

LinearModel ModelBuilder::finish() {
  build_rows();
  build_sets();
  name_rows();
  for (auto* limits : {&model_.lower, &model_.upper, &model_.row_lower, &model_.row_upper}) {
    for (double& limit : *limits) {
      if (std::abs(limit) >= huge_number) limit = std::copysign(infinity, limit);
    }
  }
  std::vector<int>& semicontinuous = model_.semicontinuous;
  std::ranges::sort(semicontinuous);
  semicontinuous.erase(std::ranges::unique(semicontinuous).begin(), semicontinuous.end());

  std::vector<bool> has_indicator(model_.row_count());
  for (std::size_t at = 0; at < model_.indicators.size(); ++at) {
    const auto [row, column, when] = model_.indicators[at];
    if (!model_.is_integer(column) || model_.lower[column] < 0 || model_.upper[column] > 1) {
      throw InputError(text_.name, indicator_lines_[at],
                       "the indicator " + quote(model_.column_names[column]) + " must be declared binary");
    }
    if (has_indicator[row]) {
      throw InputError(text_.name, indicator_lines_[at],
                       "row " + quote(model_.row_names[row]) + " already has an indicator");
    }
    has_indicator[row] = true;
  }
  return std::move(model_);
}

}  // namespace coppice::io
