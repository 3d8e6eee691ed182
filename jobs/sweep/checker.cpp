// The check of a sweep's result. It reads the model and the direction as their author wrote them, and shares
// no logic with the searches.

#include "jobs/mip/checker.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/decimals.hpp"
#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/sweep/sweep_job.hpp"

namespace coppice::sweep {
namespace {

/// One end of a step.
struct End {
  Rational theta;
  bool is_closed = false;
  double value = NAN;  ///< of the objective, as the step's line has it
  std::optional<std::vector<double>> solution;
};

class Checker {
 public:
  Checker(const LinearModel& model, const Direction& direction, const io::Table& steps)
      : model_(model),
        direction_(direction),
        steps_(steps),
        columns_(model.column_names),
        is_pure_(std::ranges::count(model.integer, 0) == 0),
        moved_(model) {}

  void run() {
    End last{0, false, NAN, {}};
    for (step_ = 0; step_ < steps_.rows(); ++step_) {
      const End from = end("from", "solution");
      End to = end("to", is_pure_ || direction_.moves_costs ? "solution" : "end_solution");
      require(from.theta == last.theta && from.is_closed != last.is_closed,
              "does not start where the last one ended");
      require(is_pure_ ? from.theta < to.theta || (from.theta == to.theta && from.is_closed && to.is_closed)
                       : from.theta <= to.theta,
              "is empty");
      check_solution(from);
      check_solution(to);
      if (step_ > 0) compare(last, from);
      last = std::move(to);
    }
    require(last.theta == 1 && last.is_closed, "is missing, for the steps end before 1");
  }

 private:
  void require(bool holds, const std::string& otherwise) const {
    if (!holds) throw std::runtime_error("step " + std::to_string(step_ + 1) + " " + otherwise);
  }

  [[nodiscard]] End end(const std::string& name, std::string_view solution) const {
    const double theta = steps_.at<double>(name, step_);
    require(std::isfinite(theta), "lacks an end");
    const std::optional<Rational> exact =
        is_pure_ ? Rational::parse(steps_.at<std::string>(name + "_exact", step_)) : Rational(theta);
    require(exact && static_cast<double>(*exact) == theta, "has a fraction that is not its end");
    const double moved = theta - steps_.at<double>("from", step_);
    const io::Table::List& list = steps_.at<io::Table::List>(solution, step_);
    return {exact.value_or(0), steps_.at<bool>(name + "_closed", step_),
            steps_.at<double>("objective", step_) + moved * steps_.at<double>("slope", step_),
            list ? std::optional(columns_.point_of(*list)) : std::nullopt};
  }

  void move_model_to(const Rational& theta) {
    const auto move = [&](double value, const Rational& change) {
      return change == 0 ? value : static_cast<double>(Rational::decimal(value) + theta * change);
    };
    for (int row = 0; row < model_.row_count(); ++row) {
      moved_.row_lower[row] = move(model_.row_lower[row], direction_.lower[row]);
      moved_.row_upper[row] = move(model_.row_upper[row], direction_.upper[row]);
    }
    for (int column = 0; column < model_.column_count(); ++column)
      moved_.cost[column] = move(model_.cost[column], direction_.cost[column]);
  }

  /// The least room, at this theta, in a row that closes in on the point when theta moves that way.
  [[nodiscard]] std::optional<Rational> least_room(std::span<const double> point, const Rational& theta,
                                                   int way) const {
    std::vector<bool> is_off(model_.row_count());
    for (const auto& [row, column, when] : model_.indicators) is_off[row] = (point[column] == 1) != when;
    std::optional<Rational> least;
    for (int row = 0; row < model_.row_count(); ++row) {
      for (const int sign : {1, -1}) {
        const Rational& change = sign > 0 ? direction_.upper[row] : direction_.lower[row];
        if (is_off[row] || way * sign * change.sign() >= 0) continue;
        const Rational side = Rational::decimal(sign > 0 ? model_.row_upper[row] : model_.row_lower[row]);
        const Rational room = sign * (side + theta * change - decimal_dot(model_.rows[row], point));
        if (!least || room < *least) least = room;
      }
    }
    return least;
  }

  [[nodiscard]] double tolerance(std::span<const double> point) const {
    double size = std::abs(model_.offset) + std::abs(steps_.at<double>("slope", step_)) / 1000;
    for (int column = 0; column < model_.column_count(); ++column) {
      size += (std::abs(model_.cost[column]) + std::abs(moved_.cost[column])) *
              (std::abs(point[column]) + (is_pure_ ? 0 : 1));
    }
    return (is_pure_ ? 1e-11 : 1e-6) * size;
  }

  void check_solution(const End& end) {
    if (!end.solution) return require(std::isnan(end.value), "has an objective, but no solution");
    const std::string where = " at theta = " + io::format_number(static_cast<double>(end.theta));
    move_model_to(end.theta);
    const std::optional<std::string> violation = mip::find_violation(moved_, *end.solution);
    require(!violation, "has no solution" + where + ": " + violation.value_or(""));
    for (const int way : {-1, 1}) {
      require(!is_pure_ || least_room(*end.solution, end.theta, way).value_or(0) >= 0,
              "misses a row in exact arithmetic" + where);
    }
    if (std::isnan(end.value))
      return require(steps_.at<std::string>("status", step_) != "optimal", "has no objective");
    require(std::abs(moved_.cost_of(*end.solution) - end.value) <= tolerance(*end.solution),
            "has the wrong objective" + where);
  }

  /// The better solution must own the corner, and cannot go past it.
  void compare(const End& before, const End& after) const {
    if (!before.solution || !after.solution || std::isnan(before.value + after.value)) return;
    const double gain = model_.sign() * (before.value - after.value);
    if (std::abs(gain) <= tolerance(*before.solution) + tolerance(*after.solution)) return;
    require(!direction_.moves_costs, "starts with a jump, though only costs move");
    const End& better = gain > 0 ? after : before;
    require(!is_pure_ || (better.is_closed && least_room(gain > 0 ? *after.solution : *before.solution,
                                                         better.theta, gain > 0 ? -1 : 1) == 0),
            "starts at the wrong theta, for the better solution reaches further");
  }

  const LinearModel& model_;
  const Direction& direction_;
  const io::Table& steps_;
  mip::NameIndex columns_;
  bool is_pure_;
  LinearModel moved_;
  std::size_t step_ = 0;
};

}  // namespace

std::optional<std::string> SweepJob::check(const io::Result& result) const {
  const auto* steps = result.find<io::Table>("steps");
  if (steps == nullptr) return "the result has no steps";
  try {
    Checker(model_, direction_, *steps).run();
  } catch (const std::runtime_error& fault) {
    return fault.what();
  }
  return {};
}

}  // namespace coppice::sweep
