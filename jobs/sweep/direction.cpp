#include "jobs/sweep/direction.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/cells.hpp"
#include "io/text/csv.hpp"
#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"

namespace coppice::sweep {
namespace {

constexpr auto one_direction = "sweep needs exactly one of --rhs-scale, --rhs and --cost";

std::size_t place_of(const std::vector<std::string>& header, std::string_view name) {
  const auto found =
      std::ranges::find_if(header, [&](const std::string& cell) { return io::same_word(cell, name); });
  return static_cast<std::size_t>(found - header.begin());
}

bool is_header(const std::vector<std::string>& cells) {
  return std::max(place_of(cells, "name"), place_of(cells, "change")) < cells.size();
}

/// What a share of the value comes to. A side that is not there does not move.
Rational share_of(double share, double value) {
  return std::isinf(value) ? Rational() : Rational::decimal(share) * Rational::decimal(value);
}

bool is_too_large(const Rational& change) { return change.abs() >= Rational(huge_number); }

class DirectionFile {
 public:
  DirectionFile(io::Text text, const LinearModel& model, Direction& direction)
      : text_(std::move(text)),
        model_(model),
        direction_(direction),
        names_(direction.moves_costs ? model.column_names : model.row_names),
        index_(names_),
        lines_(names_.size()) {}

  void read() {
    const std::optional<io::Csv> csv = io::read_csv(text_, is_header);
    if (!csv) throw io::InputError(text_.name, 1, "a direction file needs the header name,change");
    if (csv->rows.empty()) throw io::InputError(text_.name, "lists no change under its header");
    const bool point_may_group = csv->point_may_group();
    for (const auto& [line, cells] : csv->rows) {
      line_ = line;
      const int place = find(cells[place_of(csv->header, "name")]);
      const std::string& cell = cells[place_of(csv->header, "change")];
      if (const auto doubt = io::doubt_about_thousands(cell, point_may_group)) fail(*doubt);
      const std::optional<double> change = io::parse_cell(cell);
      if (!change || std::isinf(*change))
        fail("the change must be a number such as -2.5, or a percentage, not " + io::quote(cell));
      move(place, *change, cell.ends_with('%'));
    }
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { throw io::InputError(text_.name, line_, cause); }

  int find(const std::string& name) {
    const bool costs = direction_.moves_costs;
    const std::optional<int> place = index_.find(name);
    if (!place && std::ranges::count(costs ? model_.row_names : model_.column_names, name) > 0) {
      fail(io::quote(name) + (costs ? " is a row; --cost names columns, and --rhs rows"
                                    : " is a column; --rhs names rows, and --cost columns"));
    }
    if (!place) {
      fail(std::string("the model has no ") + (costs ? "column " : "row ") + io::quote(name) +
           io::suggest(name, names_));
    }
    if (const int earlier = std::exchange(lines_[*place], line_); earlier != 0)
      fail(io::quote(name) + " already has a change in line " + std::to_string(earlier));
    return *place;
  }

  void move(int place, double change, bool is_share) {
    const auto change_of = [&](double value) {
      Rational exact = is_share || std::isinf(value) ? share_of(change, value) : Rational::decimal(change);
      if (is_too_large(exact)) fail("the change is too large: it must be under 1e20");
      return exact;
    };
    if (direction_.moves_costs) {
      direction_.cost[place] = change_of(model_.cost[place]);
      return;
    }
    if (std::isinf(model_.row_lower[place]) && std::isinf(model_.row_upper[place]))
      fail("row " + io::quote(names_[place]) + " has no right-hand side");
    direction_.lower[place] = change_of(model_.row_lower[place]);
    direction_.upper[place] = change_of(model_.row_upper[place]);
  }

  io::Text text_;
  const LinearModel& model_;
  Direction& direction_;
  const std::vector<std::string>& names_;
  mip::NameIndex index_;
  std::vector<int> lines_;  ///< where each name was given, or 0
  int line_ = 0;
};

}  // namespace

void check_options(const Options& options) {
  mip::check_model_options(options);
  const auto is_given = [&](const char* name) { return options.flag(name); };
  if (std::ranges::count_if(std::array{"rhs-scale", "rhs", "cost"}, is_given) != 1)
    throw io::InputError(one_direction);
}

Direction read_direction(const JobRequest& request, const LinearModel& model) {
  const std::optional<double> scale = request.options.number("rhs-scale");
  if (request.attachments.size() + (scale ? 1 : 0) != 1) throw io::InputError(one_direction);
  const std::vector<Rational> still(model.row_lower.size());
  Direction direction{request.attachments.contains("cost"), still, still,
                      std::vector<Rational>(model.cost.size())};
  if (!scale) {
    DirectionFile(request.text_of(request.attachments.begin()->second), model, direction).read();
  } else {
    for (int row = 0; row < model.row_count(); ++row) {
      if (model.row_lower[row] == model.row_upper[row]) continue;
      direction.lower[row] = share_of(*scale, model.row_lower[row]);
      direction.upper[row] = share_of(*scale, model.row_upper[row]);
      if (is_too_large(direction.lower[row]) || is_too_large(direction.upper[row]))
        throw io::InputError("--rhs-scale moves row " + io::quote(model.row_names[row]) + " by 1e20 or more");
    }
  }
  const auto is_zero = [](const std::vector<Rational>& changes) {
    return std::ranges::count(changes, 0) == std::ssize(changes);
  };
  if (is_zero(direction.lower) && is_zero(direction.upper) && is_zero(direction.cost)) {
    request.warn(scale && *scale != 0
                     ? "nothing moves: --rhs-scale leaves equations and sides of 0 as they are"
                     : "nothing moves: every change is 0");
  }
  return direction;
}

}  // namespace coppice::sweep
