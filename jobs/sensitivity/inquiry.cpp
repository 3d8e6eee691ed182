#include "jobs/sensitivity/inquiry.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/decimals.hpp"
#include "jobs/mip/formulation.hpp"
#include "jobs/mip/objective.hpp"

namespace coppice::sensitivity {
namespace {

using State = Question::State;
using Status = mip::Query::Status;

/// Under this, a rate in a continuous column is rounding noise.
constexpr double least_rate = 1e-6;

constexpr int most_doubts = 3;

/// Without a common step in the costs, a rival must be better by this much.
double least_gain(double cost, int doubts) { return (1e-5 + 1e-8 * std::abs(cost)) * std::pow(10, doubts); }

/// Whether the point uses much of the tolerance of a bound, or of a row other than the given one. A row with
/// a high price can make that look like a gain.
bool leans_on_tolerance(const Optimum& optimum, std::span<const double> point, int broken_row) {
  const LinearModel& model = optimum.model();
  const auto is_near_miss = [](double value, double lower, double upper) {
    const double miss = std::max(lower - value, value - upper);
    return miss > 1e-8 + 1e-12 * std::abs(value) && miss < 1e-5;  // a wider one is a condition that is off
  };
  for (int column = 0; column < model.column_count(); ++column) {
    if (is_near_miss(point[column], model.lower[column], model.upper[column])) return true;
  }
  for (int row = 0; row < model.row_count(); ++row) {
    if (row != broken_row &&
        is_near_miss(dot(model.rows[row], point), model.row_lower[row], model.row_upper[row]))
      return true;
  }
  return false;
}

/// Then the rivals of a row are an open set. The ratio of its closure is found last, with the best rival's
/// discrete choices held and no gain asked for.
bool is_polished(const LinearModel& model) {
  return std::ranges::count(model.integer, 0) > 0 && mip::Objective(model).step() == 0;
}

/// The handicap is these times the columns, less a constant.
std::vector<Rational> handicap_factors(const LinearModel& model, const Question& question) {
  std::vector<Rational> factors(model.cost.size());
  if (question.datum.is_cost()) {
    std::ranges::transform(model.cost, factors.begin(),
                           [&](double cost) { return Rational::decimal(model.sign() * cost); });
  } else {
    for (const auto [column, value] : model.rows[question.datum.row])
      factors[column] = Rational::decimal(question.side * value);
  }
  return factors;
}

Rational handicap_constant(const Optimum& optimum, const Question& question) {
  if (question.datum.is_cost())
    return optimum.cost() - Rational::decimal(optimum.model().sign() * optimum.model().offset);
  return question.side * Rational::decimal(optimum.limit(question.datum.row, question.side));
}

/// Likewise for the rate, whose one factor is Question::rate_sign().
double rate_constant(const Optimum& optimum, const Question& question) {
  if (question.datum.column < 0) return -1;
  return question.datum.is_cost() ? question.rate_sign() * optimum.point()[question.datum.column] : 0;
}

std::vector<double> point_of(const Optimum& optimum, std::span<const Term> rival) {
  std::vector<double> point = optimum.point();
  for (const auto [column, value] : rival) point[column] = value;
  return point;
}

std::vector<Term> rival_of(const Optimum& optimum, std::span<const double> point) {
  std::vector<Term> rival;
  for (int column = 0; column < count_of(point); ++column) {
    if (point[column] != optimum.point()[column]) rival.push_back({column, point[column]});
  }
  return rival;
}

/// The points that break the question's side and nothing else, and cost less than the optimum, or else no
/// more.
LinearModel rivals_for_row(const Optimum& optimum, const Question& question, bool strictly) {
  LinearModel model = optimum.model();
  const int row = question.datum.row;
  model.row_lower[row] = question.side > 0 ? optimum.limit(row, 1) : -infinity;
  model.row_upper[row] = question.side > 0 ? infinity : optimum.limit(row, -1);
  if (const Indicator* indicator = optimum.indicator(row)) {
    const double when = indicator->when ? 1 : 0;
    model.add_row(std::array{Term{indicator->column, 1}}, when, when);
  }
  const double step = mip::Objective(model).step();
  double largest = 0;
  for (const double cost : model.cost) largest = std::max(largest, std::abs(cost));
  const double unit = step > 0 ? step : std::clamp(largest, 1e-30, 1.0);
  std::vector<Term> costs;
  for (int column = 0; column < model.column_count(); ++column) {
    const double cost = model.sign() * model.cost[column] / unit;
    if (cost != 0) costs.push_back({column, step > 0 ? std::nearbyint(cost) : cost});
  }
  const double reached = dot(costs, optimum.point());
  model.add_row(costs, -infinity,
                reached - (step > 0 ? 1 : (strictly ? least_gain(reached, question.doubts) : 0)));
  return model;
}

/// The questions about costs, or about one row.
std::span<Question> neighbours_of(std::span<Question> questions, const Question& question) {
  return std::ranges::equal_range(questions, question.datum.row, {},
                                  [](const Question& other) { return other.datum.row; });
}

bool has_same_rivals(const Question& one, const Question& other) {
  return one.datum.is_cost() || one.side == other.side;
}

/// Returns whether the ratio is the least so far, by more than noise.
bool try_ratio(const Optimum& optimum, Question& question, const Rational& handicap, const Rational& rate) {
  if (rate <= Rational(optimum.has_whole_rates(question) ? 0 : least_rate)) return false;
  Rational ratio = std::max<Rational>(handicap, 0) / rate;
  const bool is_pure = std::ranges::count(optimum.model().integer, 0) == 0;
  if (!is_pure) {
    const auto size = static_cast<double>(ratio);
    ratio = Rational::near(size, 1e-12 + 1e-13 * size);
  }
  if (question.ratio && ratio >= *question.ratio * Rational(is_pure ? 1 : 1 - 1e-10)) return false;
  question.ratio = std::move(ratio);
  return true;
}

/// Tells the questions of a rival that was found for one of them.
void share_rival(const Optimum& optimum, std::span<Question> questions, const Question& asked,
                 std::span<const double> point, const Rational& handicap) {
  for (Question& question : questions) {
    if (&question != &asked && (question.state != State::open || !has_same_rivals(asked, question))) continue;
    const double value = question.datum.column < 0 ? 0 : question.rate_sign() * point[question.datum.column];
    const double constant = rate_constant(optimum, question);
    if (value <= constant ||
        !try_ratio(optimum, question, handicap, Rational::decimal(value) - Rational::decimal(constant)))
      continue;
    question.rival = rival_of(optimum, point);
    question.is_attained = !question.datum.is_cost() && question.state == State::open;
  }
}

/// Far out on a ray, the ratio nears that of the ray itself.
void follow_ray(const Optimum& optimum, Question& question, std::span<const Rational> factors,
                std::span<const double> steps) {
  const std::vector<Rational> ray = mip::exact_ray(steps);
  Rational rise;
  for (std::size_t column = 0; column < ray.size(); ++column) rise += factors[column] * ray[column];
  if (!try_ratio(optimum, question, rise, question.rate_sign() * ray[question.datum.column])) return;
  question.is_attained = false;
  if (question.state == State::open) question.rival.reset();
}

void share_least_handicap(const Optimum& optimum, std::span<Question> neighbours, const Question& question,
                          double least) {
  for (Question& other : neighbours) {
    if (&other == &question || (question.datum.column < 0 && has_same_rivals(question, other)))
      other.safe = std::max(other.safe, least == infinity ? least : least / optimum.highest_rate(other));
  }
}

}  // namespace

bool needs_inquiry(const Optimum& optimum, Question& question) {
  if (question.state != State::open) return question.state == State::needs_polish;
  if (question.is_settled()) {
    question.state = State::exact;
    return false;
  }
  const std::optional<Rational> room = optimum.room(question.datum, question.way);
  return !room || (*room > 0 && question.safe_fraction() <= *room);
}

SearchStart Inquiry::begin(const Optimum& optimum, std::span<const Question> questions, int asked,
                           std::uint64_t seed) {
  const Question& question = questions[asked_ = asked];
  const bool is_whole = optimum.has_whole_rates(question);
  if (question.state == State::needs_polish) {
    goal_ = Goal::polish;
  } else if (question.ratio && optimum.highest_rate(question) > (is_whole ? 1 : 0)) {
    goal_ = Goal::lower_ratio;
  } else {
    goal_ = is_whole ? Goal::least_handicap : Goal::highest_rate;
  }
  ratio_ = goal_ == Goal::least_handicap ? 0 : question.ratio.value_or(1);

  std::vector<std::vector<double>> known{optimum.point()};
  if (question.rival) known.push_back(point_of(optimum, *question.rival));
  LinearModel model =
      question.datum.is_cost() ? optimum.model() : rivals_for_row(optimum, question, goal_ != Goal::polish);
  model.row_names = {};
  if (goal_ == Goal::polish) {
    LinearModel fixed;
    static_cast<Milp&>(fixed) = mip::continuous_part(model, known.back());
    model = std::move(fixed);
  }
  std::vector<Rational> costs = goal_ == Goal::highest_rate ? std::vector<Rational>(model.cost.size())
                                                            : handicap_factors(optimum.model(), question);
  if (const int column = question.datum.column; column >= 0) {
    costs[column] += -question.rate_sign() * ratio_;
    // After a ray, only the optimum itself is there to be beaten.
    if (is_whole && (question.rival || !question.ratio))
      model.add_row(std::array{Term{column, 1.0 * question.rate_sign()}},
                    rate_constant(optimum, question) + 1, infinity);
  }
  return query_.begin(std::move(model), costs, known, seed);
}

void Inquiry::conclude(const Optimum& optimum, std::span<Question> questions, const SearchState* open) const {
  const mip::Query::Answer answer = query_.answer(open);
  Question& question = questions[asked_];
  const bool needs_polish =
      goal_ != Goal::polish && !question.datum.is_cost() && is_polished(optimum.model());
  if (needs_polish && !answer.point.empty() && question.doubts < most_doubts &&
      leans_on_tolerance(optimum, answer.point, question.datum.row)) {
    ++question.doubts;
    return;
  }
  const std::vector<Rational> factors = handicap_factors(optimum.model(), question);
  const Rational constant = handicap_constant(optimum, question);
  double least = answer.bound - static_cast<double>(constant);
  if (!answer.point.empty()) {
    const Rational handicap = exact_dot(factors, answer.point) - constant;
    if (answer.status == Status::optimal) least = static_cast<double>(handicap);
    share_rival(optimum, goal_ == Goal::polish ? std::span(&question, 1) : neighbours_of(questions, question),
                question, answer.point, handicap);
  }
  if (answer.status == Status::unbounded && question.datum.column >= 0)
    follow_ray(optimum, question, factors, answer.ray);
  if (goal_ == Goal::least_handicap && (!needs_polish || answer.status == Status::infeasible))
    share_least_handicap(optimum, neighbours_of(questions, question), question, least);
  if (open != nullptr) return;

  const bool is_solved = answer.status == Status::optimal || answer.status == Status::infeasible;
  const bool has_gained = question.ratio && (goal_ == Goal::least_handicap || goal_ == Goal::highest_rate ||
                                             *question.ratio < ratio_);
  if (answer.status == Status::open || (!is_solved && !has_gained)) {
    question.state = State::unproved;
  } else if (is_solved &&
             (!has_gained || (goal_ == Goal::least_handicap && optimum.highest_rate(question) == 1))) {
    question.state = needs_polish && question.rival ? State::needs_polish : State::exact;
  }
}

}  // namespace coppice::sensitivity
