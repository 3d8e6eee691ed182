// A solution, a witness and a ray are judged by the model as it was written. That nothing is better has no
// short proof.

#include <cmath>

#include "io/text/words.hpp"
#include "jobs/mip/checker.hpp"
#include "jobs/ratio/answer.hpp"

namespace coppice::ratio {
namespace {

using Fault = std::optional<std::string>;

bool is_near(double claimed, double value) { return std::abs(claimed - value) <= 1e-9 * std::abs(value); }

/// The sum of the terms, and 0 if that is lost in their rounding errors.
double slope_along(Terms terms, std::span<const double> ray) {
  double size = 0;
  for (const auto [column, value] : terms) size += std::abs(value * ray[column]);
  const double slope = dot(terms, ray);
  return std::abs(slope) <= 1e-12 * size ? 0 : slope;
}

Fault fault_in_witness(const Question& question, const std::vector<double>& witness) {
  if (question.min_denominator) return "a denominator that is kept positive is called zero";
  if (const Fault violation = mip::find_violation(question.model, witness))
    return "the witness: " + *violation;
  const auto value = static_cast<double>(question.denominator.at(witness));
  const double allowed = question.quotient.has_coarse_bottom()
                             ? 0
                             : 2e-6 * static_cast<double>(question.quotient.bottom_unit()) +
                                   1e-9 * size_at(question.denominator, witness);
  if (std::abs(value) > allowed) return "the witness has the denominator " + io::format_number(value);
  return {};
}

Fault fault_in_direction(const LinearModel& model, std::vector<double> point,
                         const std::vector<double>& ray) {
  const auto meets_limit = [](double slope, double lower, double upper) {
    return slope != 0 && std::isfinite(slope > 0 ? upper : lower);
  };
  std::vector<bool> is_off(model.row_count());
  for (const auto& [row, column, when] : model.indicators) is_off[row] = (point[column] == 1) != when;
  for (int row = 0; row < model.row_count(); ++row) {
    if (!is_off[row] &&
        meets_limit(slope_along(model.rows[row], ray), model.row_lower[row], model.row_upper[row]))
      return "the ray leaves row " + io::quote(model.row_names[row]);
  }
  for (int column = 0; column < model.column_count(); ++column) {
    if (meets_limit(ray[column], model.lower[column], model.upper[column]))
      return "the ray leaves the bounds of " + io::quote(model.column_names[column]);
    point[column] += ray[column];
  }
  const Fault violation = mip::find_violation(model, point);
  return violation ? "along the ray, " + *violation : Fault();
}

Fault fault_in_ray(const Question& question, const io::Result& result, const std::vector<double>& point,
                   const std::vector<double>& ray) {
  if (Fault fault = fault_in_direction(question.model, point, ray)) return fault;
  const double side = question.denominator.at(point).sign();
  const double rise = side * slope_along(question.numerator.terms, ray);
  const double run = side * slope_along(question.denominator.terms, ray);
  if (result.status() == "unbounded")
    return run == 0 && question.sign * rise < 0 ? Fault() : "the ratio is bounded along the ray";
  return run > 0 && is_near(result.at<double>("bound"), rise / run) ? Fault()
                                                                    : "the ray does not lead to the bound";
}

Fault fault_in_values(const Question& question, const io::Result& result, const std::vector<double>& point) {
  const Rational numerator = question.numerator.at(point);
  const Rational denominator = question.denominator.at(point);
  if (denominator == 0) return "the solution's denominator is zero";
  if (question.min_denominator &&
      denominator < *question.min_denominator - question.quotient.bottom_unit() / 500'000 -
                        Rational(question.quotient.has_coarse_bottom()
                                     ? 0
                                     : 1e-9 * size_at(question.denominator, point)))
    return "the solution's denominator is below --min-denominator";
  if (!is_near(result.at<double>("numerator"), static_cast<double>(numerator)) ||
      !is_near(result.at<double>("denominator"), static_cast<double>(denominator)))
    return "the solution has another numerator or denominator";
  if (result.status() == "unbounded") return {};
  const Rational ratio = numerator / denominator;
  const double objective = result.at<double>("objective");
  const auto* exact = result.find<std::string>("objective_exact");
  if (!is_near(objective, static_cast<double>(ratio)) || (exact != nullptr && *exact != ratio.text()))
    return "the solution's ratio is " + io::format_number(static_cast<double>(ratio)) +
           ", which the result does not say";
  const auto* bound = result.find<double>("bound");
  if (bound != nullptr && question.sign * (objective - *bound) < 0)
    return "the solution is better than the bound";
  if (result.status() == "optimal" && (bound == nullptr || *bound != objective))
    return "the result is optimal, but has a gap";
  return {};
}

}  // namespace

std::optional<std::string> find_fault(const Question& question, const io::Result& result) {
  const mip::NameIndex columns(question.model.column_names);
  const auto point_under = [&](const char* key) { return columns.point_of(result.at<io::NamedValues>(key)); };
  const std::string status = result.status();
  if (status == "undefined") return fault_in_witness(question, point_under("witness"));
  if (result.find<io::NamedValues>("solution") == nullptr) {
    if (result.find<double>("objective") == nullptr && (status == "infeasible" || status == "stopped"))
      return {};
    return "the result is " + status + ", but has no solution";
  }
  if (status == "infeasible") return "the result is infeasible, but has a solution";
  const std::vector<double> point = point_under("solution");
  if (Fault violation = mip::find_violation(question.model, point)) return violation;
  if (Fault fault = fault_in_values(question, result, point)) return fault;
  if (status != "unbounded" && status != "unattained") return {};
  return fault_in_ray(question, result, point, point_under("ray"));
}

}  // namespace coppice::ratio
