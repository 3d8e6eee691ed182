#include "jobs/sensitivity/selection.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/input_error.hpp"
#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"

namespace coppice::sensitivity {
namespace {

std::vector<bool> chosen(const std::vector<std::string>& names, const Options& options,
                         const std::string& what) {
  const std::vector<std::string> lists = options.texts(what + "s");
  std::vector<bool> is_chosen(names.size(), lists.empty());
  const std::string complaint = "--" + what + "s: the model has no " + what;
  for (const std::string& list : lists) {
    for (const int place : mip::places_named(names, list, complaint)) is_chosen[place] = true;
  }
  return is_chosen;
}

std::vector<std::string> exact_kinds(const Options& options) {
  std::vector<std::string> kinds = mip::split_list(options.text("exact").value_or("all"));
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
