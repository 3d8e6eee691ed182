#include "jobs/sensitivity/question.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/decimals.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::sensitivity {

Optimum::Optimum(const LinearModel& model, std::vector<double> point)
    : model_(model),
      point_(std::move(point)),
      cost_(decimal_cost(model, point_)),
      indicators_(model.row_lower.size()) {
  for (int row = 0; row < model.row_count(); ++row)
    activities_.push_back(decimal_dot(model.rows[row], point_));
  for (const Indicator& indicator : model.indicators) indicators_[indicator.row] = &indicator;
}

std::vector<Question> Optimum::questions_about(const Datum& datum) const {
  std::vector<Question> questions;
  for (const int way : {-1, 1}) {
    for (const int side : {-1, 1}) {
      const Question question{datum, way, side};
      if (!datum.is_entry() && side != way) continue;
      if ((datum.is_cost() || std::isfinite(limit(datum.row, side))) && highest_rate(question) > 1e-9)
        questions.push_back(question);
    }
  }
  return questions;
}

double Optimum::highest_rate(const Question& question) const {
  const int column = question.datum.column;
  if (column < 0) return 1;
  double reach = question.rate_sign() > 0 ? model_.upper[column] : -model_.lower[column];
  if (std::ranges::binary_search(model_.semicontinuous, column)) reach = std::max(reach, 0.0);
  if (model_.is_integer(column)) reach = mip::round_down(reach);
  return reach - (question.datum.is_cost() ? question.rate_sign() * point_[column] : 0);
}

std::optional<Rational> Optimum::room(const Datum& datum, int way) const {
  if (datum.is_cost()) return {};
  const Indicator* condition = indicators_[datum.row];
  if (condition != nullptr && (point_[condition->column] == 1) != condition->when) return {};
  const double drift =
      datum.is_entry() ? way * point_[datum.column] : -way;  // of the activity, against the sides
  const int side = drift > 0 ? 1 : -1;
  const double end = limit(datum.row, side);
  if (drift == 0 || std::isinf(end)) return {};
  const Rational slack = side * (Rational::decimal(end) - activities_[datum.row]);
  double noise = 0;
  for (const auto [column, value] : model_.rows[datum.row])
    noise += model_.is_integer(column) ? 0 : 1e-12 * std::abs(value * point_[column]);
  return slack <= Rational(noise) ? Rational() : slack / Rational::decimal(std::abs(drift));
}

}  // namespace coppice::sensitivity
