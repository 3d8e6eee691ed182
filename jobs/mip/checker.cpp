#include "jobs/mip/checker.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "io/text/words.hpp"

namespace coppice::mip {
namespace {

constexpr double absolute_error = 1e-6;
constexpr double continuous_error = 1e-10;  // relative to a term; it came out of a factorization
constexpr double integer_error = 1e-15;     // relative to a term; only its coefficient was rounded

std::string label(const std::vector<std::string>& names, int index) {
  return names.empty() ? std::to_string(index + 1) : io::quote(names[index]);
}

std::string outside(double value, double lower, double upper) {
  return " is " + io::format_number(value) + ", outside [" + io::format_number(lower) + ", " +
         io::format_number(upper) + "]";
}

std::optional<std::string> check_columns(const LinearModel& model, std::span<const double> point) {
  for (int column = 0; column < model.column_count(); ++column) {
    const double value = point[column];
    if (!std::isfinite(value) || (model.is_integer(column) && value != std::floor(value))) {
      return "column " + label(model.column_names, column) + " cannot be " + io::format_number(value);
    }
    const double slack = absolute_error + (model.is_integer(column) ? 0 : continuous_error * std::abs(value));
    if (value >= model.lower[column] - slack && value <= model.upper[column] + slack) continue;
    if (std::abs(value) <= absolute_error && std::ranges::binary_search(model.semicontinuous, column))
      continue;
    return "column " + label(model.column_names, column) +
           outside(value, model.lower[column], model.upper[column]);
  }
  return {};
}

std::optional<std::string> check_rows(const LinearModel& model, std::span<const double> point) {
  std::vector<bool> switched_off(model.row_count());
  for (const auto& [row, column, when] : model.indicators) switched_off[row] = (point[column] == 1) != when;
  for (int row = 0; row < model.row_count(); ++row) {
    long double activity = 0;
    double slack = absolute_error;
    for (const auto [column, value] : model.rows[row]) {
      activity += static_cast<long double>(value) * point[column];
      slack +=
          std::abs(value * point[column]) * (model.is_integer(column) ? integer_error : continuous_error);
    }
    if (switched_off[row] ||
        (activity + slack >= model.row_lower[row] && activity - slack <= model.row_upper[row])) {
      continue;
    }
    return "row " + label(model.row_names, row) +
           outside(static_cast<double>(activity), model.row_lower[row], model.row_upper[row]);
  }
  return {};
}

std::optional<std::string> check_sets(const LinearModel& model, std::span<const double> point) {
  for (const auto& [type, columns] : model.sets) {
    int first = -1;
    for (int at = 0; at < count_of(columns); ++at) {
      if (std::abs(point[columns[at]]) <= absolute_error) continue;
      if (first < 0) first = at;
      if (at - first < type) continue;
      return "columns " + label(model.column_names, columns[first]) + " and " +
             label(model.column_names, columns[at]) + " of an SOS" + std::to_string(type) +
             " are both nonzero";
    }
  }
  return {};
}

}  // namespace

std::optional<std::string> find_violation(const LinearModel& model, std::span<const double> point) {
  if (auto violation = check_columns(model, point)) return violation;
  if (auto violation = check_rows(model, point)) return violation;
  return check_sets(model, point);
}

}  // namespace coppice::mip
