#include "jobs/group/checker.hpp"

#include <cmath>

#include "engine/model/decimals.hpp"
#include "io/text/words.hpp"
#include "jobs/optimum/claims.hpp"
#include "jobs/optimum/labels.hpp"

namespace coppice::group {
namespace check {

Rational exact(const std::string& text) {
  if (std::optional<Rational> number = Rational::parse(text)) return std::move(*number);
  throw std::runtime_error(io::quote(text) + " is not a number");
}

WholeModel::WholeModel(const LinearModel& written, bool has_costs)
    : model(written), columns(written.column_names), rows(written.row_names) {
  const auto add = [&](const Rational& scale, double lower, double upper, double cost) {
    Variable& variable = variables.emplace_back();
    variable.scale = scale;
    if (!std::isinf(lower)) variable.least = (scale * Rational::decimal(lower)).ceil();
    if (!std::isinf(upper)) variable.most = (scale * Rational::decimal(upper)).floor();
    if (has_costs) variable.cost = Rational::decimal(model.sign() * cost);
  };
  for (int column = 0; column < model.column_count(); ++column)
    add(1, model.lower[column], model.upper[column], model.cost[column]);
  for (int row = 0; row < model.row_count(); ++row) {
    const double side = model.row_lower[row];
    Rational scale =
        side == model.row_upper[row] && !std::isinf(side) ? Rational::decimal(side).denominator() : 1;
    for (const Term& term : model.rows[row])
      scale = scale * (scale * Rational::decimal(term.value)).denominator();
    add(scale, side, model.row_upper[row], 0);
  }
}

int WholeModel::named(const io::Table& table, std::size_t row) const {
  const std::string& name = table.at<std::string>("variable", row);
  return table.at<std::string>("kind", row) == "row" ? model.column_count() + rows.at(name)
                                                     : columns.at(name);
}

std::vector<Rational> WholeModel::complete(std::vector<Rational> point) const {
  for (int row = 0; row < model.row_count(); ++row) {
    Rational sum;
    for (const auto [column, value] : model.rows[row]) {
      if (point[column] != 0) sum += Rational::decimal(value) * point[column];
    }
    point.push_back(sum * variables[point.size()].scale);
  }
  return point;
}

namespace {

std::vector<Rational> exact_list(const io::Table& table, const char* heading, const mip::NameIndex& names,
                                 int size) {
  std::vector<Rational> values(size);
  for (std::size_t row = 0; row < table.rows(); ++row)
    values[names.at(table.at<std::string>(heading, row))] = exact(table.at<std::string>("value", row));
  return values;
}

/// The weighted sum of the rows, less that of their variables: a factor for each variable, whose sum is
/// always 0.
std::vector<Rational> identity_of(const WholeModel& whole, const io::Result& result) {
  const LinearModel& model = whole.model;
  const std::vector<Rational> weights =
      exact_list(result.at<io::Table>("weights"), "row", whole.rows, model.row_count());
  std::vector<Rational> factors(model.column_count());
  for (int row = 0; row < model.row_count(); ++row) {
    factors.push_back(-weights[row] / whole.variables[factors.size()].scale);
    if (weights[row] == 0) continue;
    for (const auto [column, value] : model.rows[row])
      factors[column] += weights[row] * Rational::decimal(value);
  }
  return factors;
}

/// Within the variables' bounds, of the costs plus a multiple of the factors. None if it has no least.
std::optional<Rational> least_sum(const WholeModel& whole, const std::vector<Rational>& factors, int times) {
  Rational sum;
  for (std::size_t at = 0; at < factors.size(); ++at) {
    const WholeModel::Variable& variable = whole.variables[at];
    const Rational factor = variable.cost + times * factors[at];
    if (factor == 0) continue;
    const std::optional<Rational>& end = factor > 0 ? variable.least : variable.most;
    if (!end) return {};
    sum += factor * *end;
  }
  return sum;
}

bool is_fractional_for_ever(const WholeModel& whole, const std::vector<Rational>& factors) {
  Rational constant;
  for (std::size_t at = 0; at < factors.size(); ++at) {
    const WholeModel::Variable& variable = whole.variables[at];
    if (variable.least && variable.least == variable.most) {
      constant += factors[at] * *variable.least;
    } else if (factors[at].denominator() != 1) {
      return false;
    }
  }
  return constant.denominator() != 1;
}

void check_infeasible(const LinearModel& model, const io::Result& result) {
  const WholeModel whole(model, false);
  const auto& proof = result.at<std::string>("proof");
  bool holds =
      proof == "table" || (proof == "subadditive" && result.find<io::Table>("generators") != nullptr &&
                           result.find<std::string>("exact_lift") == nullptr);
  if (proof == "bounds") {
    holds = std::ranges::any_of(whole.variables,
                                [](const auto& one) { return one.most && one.least > one.most; });
  } else if (proof == "relaxation") {
    const std::vector<Rational> factors = identity_of(whole, result);
    holds = least_sum(whole, factors, 1) > 0 || least_sum(whole, factors, -1) > 0;
  } else if (proof == "lattice") {
    holds = is_fractional_for_ever(whole, identity_of(whole, result));
  }
  require(holds, "the proof of infeasibility does not hold");
}

/// It must be whole and within all bounds, except those of the variables in `basis`. Returns its objective.
Rational check_point(const WholeModel& whole, const io::NamedValues& list, const io::Table& basis) {
  const LinearModel& model = whole.model;
  const std::vector<double> point = whole.columns.point_of(list);
  std::vector<Rational> values;
  for (const double value : point) {
    require(std::isfinite(value) && value == std::floor(value), "a column is not whole");
    values.emplace_back(value);
  }
  values = whole.complete(std::move(values));
  std::vector<bool> is_relaxed(values.size());
  for (std::size_t row = 0; row < basis.rows(); ++row) is_relaxed[whole.named(basis, row)] = true;
  for (int at = 0; at < count_of(values); ++at) {
    const WholeModel::Variable& variable = whole.variables[at];
    if (is_relaxed[at] || (values[at] >= variable.least && values[at] <= variable.most.value_or(values[at])))
      continue;
    const int row = at - model.column_count();
    require(false,
            io::quote(row < 0 ? model.column_names[at] : model.row_names[row]) + " is outside its bounds");
  }
  return mip::objective_of(model).at(point);
}

void check_ray(const LinearModel& model, const io::Table& table) {
  const WholeModel whole(model, true);
  const std::vector<Rational> ray =
      whole.complete(exact_list(table, "column", whole.columns, model.column_count()));
  Rational cost;
  for (std::size_t at = 0; at < ray.size(); ++at) {
    const WholeModel::Variable& variable = whole.variables[at];
    require(ray[at] == 0 || !(ray[at] > 0 ? variable.most : variable.least), "the ray meets a bound");
    cost += variable.cost * ray[at];
  }
  require(cost < 0, "the ray does not improve the objective");
}

/// A table's bound must be attained by its corner point, if that is whole. Every other bound is proved.
void check_bound(const WholeModel& whole, const io::Result& result,
                 const std::optional<Rational>& certified) {
  const LinearModel& model = whole.model;
  const std::optional<Rational> relaxed = least_sum(whole, identity_of(whole, result), -1);
  if (!relaxed) throw std::runtime_error("the weights give no bound");
  const Rational offset = Rational::decimal(model.sign() * model.offset);
  require(static_cast<double>(*relaxed + offset) == model.sign() * result.at<double>("lp_bound"),
          "the weights do not give the LP bound");
  const auto* bound = result.find<double>("bound");
  if (bound == nullptr) return;
  if (const auto* corner = result.find<io::NamedValues>("corner")) {
    const Rational objective = check_point(whole, *corner, result.at<io::Table>("basis"));
    require(model.sign() * *bound <= model.sign() * static_cast<double>(objective),
            "the corner point beats the bound");
  }
  if (result.at<std::string>("method") == "table" && result.status() != "stopped") return;
  const Rational grain = decimal_measure(model, mip::objective_of(model).terms);
  const Rational proved = grain == 0 ? 0 : (certified.value_or(*relaxed) / grain).ceil() * grain;
  require(model.sign() * *bound <= static_cast<double>(proved + offset),
          "the bound is better than its proof");
}

}  // namespace
}  // namespace check

void check_result(const LinearModel& model, const io::Result& result) {
  const std::string status = result.status();
  const auto* objective = result.find<double>("objective");
  const auto* bound = result.find<double>("bound");
  const auto* solution = result.find<io::NamedValues>("solution");
  const bool has_costs = result.find<double>("lp_bound") != nullptr;
  const check::WholeModel whole(model, has_costs);
  const std::optional<Rational> certified = check::check_cone(whole, result);
  if (status == "infeasible") check::check_infeasible(model, result);
  if (status == "unbounded") check::check_ray(model, result.at<io::Table>("ray"));
  if (has_costs) check::check_bound(whole, result, certified);
  require(has_costs || bound == nullptr, "a bound needs an LP bound");
  if (solution == nullptr)
    return require(objective == nullptr && status != "optimal" && status != "unbounded",
                   "the solution is missing");
  const auto value = static_cast<double>(check::check_point(whole, *solution, {}));
  require(status != "infeasible", "a model with a solution is called infeasible");
  if (status == "unbounded") return;
  require(result.at<double>("objective") == value, "the solution's objective is " + io::format_number(value));
  require(bound == nullptr || model.sign() * *bound <= model.sign() * value, "the solution beats the bound");
  require(status != "optimal" || result.at<double>("bound") == value,
          "the solution is called optimal, but a gap is left");
}

}  // namespace coppice::group
