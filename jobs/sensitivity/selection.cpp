#include "jobs/sensitivity/selection.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "io/text/input_error.hpp"
#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"

namespace coppice::sensitivity {
namespace {

/// Splits at the commas that are not in brackets, which names such as x(1,2) have.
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

/// Only * and ? are special.
bool matches(const std::string& pattern, const std::string& name) {
  return fnmatch(io::replace_all(io::replace_all(pattern, "\\", "\\\\"), "[", "\\[").c_str(), name.c_str(),
                 0) == 0;
}

std::vector<bool> chosen(const std::vector<std::string>& names, const Options& options,
                         const std::string& what) {
  const std::vector<std::string> lists = options.texts(what + "s");
  std::vector<bool> is_chosen(names.size(), lists.empty());
  const mip::NameIndex index(names);
  const std::string no_such = "--" + what + "s: the model has no " + what + " ";
  for (const std::string& list : lists) {
    for (const std::string& word : index.find(list) ? std::vector{list} : split_list(list)) {
      const std::optional<int> named = index.find(word);
      bool is_found = false;
      for (int place = 0; place < count_of(names); ++place) {
        if (named ? place == *named : matches(word, names[place])) is_chosen[place] = is_found = true;
      }
      if (!is_found) throw io::InputError(no_such + io::quote(word) + io::suggest(word, names));
    }
  }
  return is_chosen;
}

std::vector<std::string> exact_kinds(const Options& options) {
  std::vector<std::string> kinds = split_list(options.text("exact").value_or("all"));
  for (const std::string& kind : kinds) {
    if (!io::is_one_of(kind, {"costs", "rows", "entries", "all", "none"}))
      throw io::InputError("--exact needs all, none, or a list of costs, rows and entries, not " +
                           io::quote(kind));
  }
  return kinds;
}

}  // namespace

void check_options(const Options& options) {
  mip::check_model_options(options);
  exact_kinds(options);
}

Selection::Selection(const LinearModel& model, const Options& options) {
  const std::vector<bool> columns = chosen(model.column_names, options, "column");
  const std::vector<bool> rows = chosen(model.row_names, options, "row");
  const bool has_costs = options.flag("columns") || !options.flag("rows");
  const bool has_sides = options.flag("rows") || !options.flag("columns");
  for (int column = 0; column < model.column_count() && has_costs; ++column) {
    if (columns[column]) data.push_back({-1, column});
  }
  for (int row = 0; row < model.row_count(); ++row) {
    if (!rows[row] || (std::isinf(model.row_lower[row]) && std::isinf(model.row_upper[row]))) continue;
    if (has_sides) data.push_back({row, -1});
    for (const Term& term : model.rows[row]) {
      if (columns[term.index]) data.push_back({row, term.index});
    }
  }
  std::ranges::sort(data);

  const std::vector<std::string> kinds = exact_kinds(options);
  const auto wants = [&](const char* name) {
    return std::ranges::any_of(kinds,
                               [&](const std::string& kind) { return io::is_one_of(kind, {name, "all"}); });
  };
  std::tie(exact_costs, exact_rows, exact_entries) =
      std::tuple(wants("costs"), wants("rows"), wants("entries"));
}

}  // namespace coppice::sensitivity
