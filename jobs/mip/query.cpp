#include "jobs/mip/query.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/decimals.hpp"
#include "jobs/mip/solutions.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

/// The directions, of length at most 1, in which a solution can move without end.
LinearModel rays_from(const LinearModel& model, std::span<const double> point) {
  LinearModel cone = model;
  const auto is_zero = [&](int column) { return std::abs(point[column]) <= feasibility_tolerance; };
  const auto hold = [&](int column) { cone.lower[column] = cone.upper[column] = 0; };
  for (int column = 0; column < model.column_count(); ++column) {
    cone.lower[column] = std::isinf(model.lower[column]) ? -1 : 0;
    cone.upper[column] = std::isinf(model.upper[column]) ? 1 : 0;
    cone.integer[column] = 0;
  }
  for (auto* sides : {&cone.row_lower, &cone.row_upper}) {
    for (double& side : *sides) side = std::isinf(side) ? side : 0;
  }
  for (const int column : std::exchange(cone.semicontinuous, {})) {
    if (is_zero(column) && (model.lower[column] > 0 || model.upper[column] < 0)) hold(column);
  }
  for (const auto& [row, column, when] : std::exchange(cone.indicators, {})) {
    if (is_zero(column) == when)
      std::tie(cone.row_lower[row], cone.row_upper[row]) = std::pair(-infinity, infinity);
  }
  for (const auto& [type, columns] : model.sets) {
    for (int used = 0; used < count_of(columns); ++used) {
      for (int other = 0; other < count_of(columns) && !is_zero(columns[used]); ++other) {
        if (std::abs(other - used) >= type) hold(columns[other]);
      }
    }
  }
  return cone;
}

}  // namespace

SearchStart Query::begin(LinearModel model, std::span<const Rational> costs,
                         std::span<const std::vector<double>> known, std::uint64_t seed,
                         const Switches& switches) {
  Proportional scaled(costs);
  if (std::ranges::count(model.integer, 0) >
      0) {  // whole costs would gain nothing, and tolerances would shift
    std::ranges::transform(costs, scaled.values.begin(),
                           [](const Rational& cost) { return static_cast<double>(cost); });
    scaled.scale = 1;
  }
  scale_ = static_cast<double>(scaled.scale);
  model.cost = std::move(scaled.values);
  model.offset = 0;
  model.maximize = false;
  Knowledge start;
  for (const std::vector<double>& point : known) {
    if (model.cost_of(point) >= start.cost) continue;
    if (std::optional<Solution> solution = certify(model, point))
      start = {solution->cost, std::move(solution->values), -infinity, {}};
  }
  return Solver::begin({std::move(model), 0, seed, switches}, start);
}

std::optional<SearchStart> Query::hear(const SearchState& finished) {
  if (ray_solver_) return ray_solver_->hear(finished);
  if (std::optional<SearchStart> next = solver_.hear(finished)) return next;
  const Knowledge knowledge = solver_.standing(nullptr).knowledge;
  if (knowledge.cost > -infinity) return {};
  ray_solver_.emplace();
  return Solver::begin({rays_from(Solver::problem_of(finished).original, knowledge.solution), 0, 0}, {});
}

Query::Answer Query::answer(const SearchState* open) const {
  Solver::Standing now = solver_.standing(ray_solver_ ? nullptr : open);
  Answer answer{Status::open, std::move(now.knowledge.solution), {}, now.bound / scale_};
  if (open != nullptr || now.is_unsolved) return answer;
  if (!ray_solver_) {
    answer.status = now.knowledge.cost < infinity ? Status::optimal : Status::infeasible;
  } else if (Knowledge ray = ray_solver_->standing(nullptr).knowledge; ray.cost < 0) {
    answer.status = Status::unbounded;
    answer.ray = std::move(ray.solution);
  }
  return answer;
}

Switches with_short_tree() {
  Switches switches;
  switches.set(Plugin::short_tree, true);
  return switches;
}

std::vector<Rational> exact_ray(std::span<const double> ray) {
  std::vector<Rational> steps;
  for (const double step : ray) steps.push_back(Rational::near(step, 1e-13 * std::abs(step)));
  return steps;
}

}  // namespace coppice::mip
