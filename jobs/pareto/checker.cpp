// Each point must be that of a solution, and none may dominate another. That no point is missing has no short
// proof.

#include <cmath>
#include <numeric>

#include "io/text/words.hpp"
#include "jobs/mip/checker.hpp"
#include "jobs/pareto/answer.hpp"

namespace coppice::pareto {
namespace {

using Costs = std::vector<double>;

/// The weighted sum, and the size of its terms.
std::pair<double, double> weigh(const Costs& weights, const Costs& costs) {
  std::pair<double, double> sums{};
  for (std::size_t at = 0; at < costs.size(); ++at) {
    sums.first += weights.at(at) * costs[at];
    sums.second += std::abs(weights[at] * costs[at]);
  }
  return sums;
}

bool is_clearly_cheaper(const Costs& weights, const Costs& left, const Costs& right) {
  const auto [sum, size] = weigh(weights, right);
  return weigh(weights, left).first < sum - 1e-6 * (1 + size);
}

Costs costs_of(const Question& question, Costs values) {
  if (count_of(values) != question.size()) throw std::runtime_error("a point has the wrong length");
  for (int at = 0; at < question.size(); ++at) values[at] *= question.objectives[at].sign();
  return values;
}

bool has_dominated_point(std::vector<Costs> points) {
  std::ranges::sort(points);
  std::vector<double> seen;  // in one array: this loop is quadratic
  for (const Costs& point : points) {
    const std::size_t size = point.size();
    for (std::size_t other = 0; other < seen.size(); other += size) {
      bool is_no_worse = true;
      for (std::size_t at = 1; at < size; ++at) is_no_worse &= seen[other + at] <= point[at];
      if (is_no_worse) return true;
    }
    if (size == 2) seen.clear();
    seen.insert(seen.end(), point.begin(), point.end());
  }
  return false;
}

std::optional<std::string> fault_in_weights(const Question& question, const io::Result& result,
                                            const std::vector<Costs>& points) {
  const auto* weights = result.find<io::Table>("weights");
  for (std::size_t row = 0; weights != nullptr && row < points.size(); ++row) {
    const Costs& own = weights->at<Costs>("values", row);
    if (std::ranges::any_of(own, [](double weight) { return !(weight > 0); }))
      return "a weight is not positive";
    if (std::ranges::any_of(points,
                            [&](const Costs& other) { return is_clearly_cheaper(own, other, points[row]); }))
      return "point " + std::to_string(row + 1) + " is not the best for its weights";
    const auto* answers = result.find<io::Table>("answers");
    for (std::size_t at = 0; answers != nullptr && at < answers->rows(); ++at) {
      const Costs chosen = costs_of(question, answers->at<Costs>("chosen", at));
      const Costs other = costs_of(question, answers->at<Costs>("other", at));
      if (is_clearly_cheaper(own, other, chosen) ||
          (answers->at<bool>("equal", at) && is_clearly_cheaper(own, chosen, other)))
        return "the weights do not fit answer " + std::to_string(at + 1);
    }
  }
  return {};
}

}  // namespace

std::optional<std::string> find_fault(const Question& question, const io::Result& result) {
  const auto& points = result.at<io::Table>("points");
  if (std::cmp_not_equal(result.at<std::int64_t>("count"), points.rows()))
    return "the count is not that of the points";
  if (result.status() != "stopped" &&
      (points.rows() == 0) != (result.status() == "infeasible" || result.status() == "unbounded"))
    return "the status does not fit the number of points";
  const mip::NameIndex columns(question.model.column_names);
  std::vector<Costs> all;
  for (std::size_t row = 0; row < points.rows(); ++row) {
    const std::string where = "point " + std::to_string(row + 1) + ": ";
    const std::vector<double> solution = columns.point_of(
        result.at<io::Table>("solutions").at<io::Table::List>("solution", row).value_or(io::NamedValues()));
    if (const auto violation = mip::find_violation(question.model, solution)) return where + *violation;
    const Costs& costs = all.emplace_back(costs_of(question, points.at<Costs>("values", row)));
    for (int at = 0; at < question.size(); ++at) {
      const mip::Expression& cost = question.objectives[at].cost;
      double size = std::abs(cost.constant);
      for (const auto [column, value] : cost.terms) size += std::abs(value * solution[column]);
      if (!(std::abs(cost.constant + dot(cost.terms, solution) - costs[at]) <= 1e-12 * size))
        return where + "its solution has another value of " + io::quote(cost.name);
    }
  }
  if (has_dominated_point(all)) return "one point dominates or repeats another";
  return result.status() == "stopped" ? std::nullopt : fault_in_weights(question, result, all);
}

}  // namespace coppice::pareto
