#include <algorithm>
#include <cmath>

#include "jobs/mip/heuristics/heuristics.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

/// A step that lowers the cost is kept if it violates nothing, or if one more step mends all that it
/// violates.
class LocalSearch {
 public:
  explicit LocalSearch(Subproblem& node)
      : node_(node),
        model_(node.model()),
        columns_(model_.rows.transposed(model_.column_count())),
        point_(node.incumbent()) {
    for (int row = 0; row < model_.row_count(); ++row) activities_.push_back(dot(model_.rows[row], point_));
  }

  void run(Attempt& attempt) {
    // Reductions that the incumbent's cost allowed may have cut it off.
    for (int column = 0; column < model_.column_count(); ++column) {
      if (!has_room(column, 0) || first_violated(column) >= 0) return;
    }
    bool has_gained = false;
    for (bool goes_on = true; std::exchange(goes_on, false);) {
      for (const int column : node_.integers()) {
        if (work_ < attempt.budget * entries_per_work && model_.cost[column] != 0 && improve(column))
          goes_on = has_gained = true;
      }
    }
    if (has_gained) node_.offer(point_);
    attempt.other_work = work_ / entries_per_work;
  }

 private:
  [[nodiscard]] bool has_room(int column, double step) const {
    return point_[column] + step >= model_.lower[column] - feasibility_tolerance &&
           point_[column] + step <= model_.upper[column] + feasibility_tolerance;
  }
  [[nodiscard]] bool is_violated(int row, double change) const {
    const double activity = activities_[row] + change;
    return std::max(model_.row_lower[row] - activity, activity - model_.row_upper[row]) >
           feasibility_tolerance;
  }
  [[nodiscard]] int first_violated(int column) const {
    for (const Term& term : columns_[column]) {
      if (term.index < node_.model_rows() && is_violated(term.index, 0)) return term.index;
    }
    return -1;
  }
  void move(int column, double step) {
    point_[column] += step;
    work_ += 2 * count_of(columns_[column]);
    for (const auto [row, value] : columns_[column]) activities_[row] += step * value;
  }

  bool improve(int column) {
    const double step = model_.cost[column] > 0 ? -1 : 1;
    ++work_;
    if (!has_room(column, step)) return false;
    move(column, step);
    const int row = first_violated(column);
    if (row < 0) return true;
    const double way = activities_[row] > model_.row_upper[row] ? -1 : 1;
    work_ += count_of(model_.rows[row]);
    for (const auto [other, value] : model_.rows[row]) {
      const double answer = way * value > 0 ? 1 : -1;
      if (other == column || answer * model_.cost[other] >= std::abs(model_.cost[column]) ||
          !has_room(other, answer) || is_violated(row, answer * value))
        continue;
      move(other, answer);
      if (first_violated(column) < 0 && first_violated(other) < 0) return true;
      move(other, -answer);
    }
    move(column, -step);
    return false;
  }

  Subproblem& node_;
  const Milp& model_;
  SparseMatrix columns_;
  std::vector<double> point_;
  std::vector<double> activities_;
  std::int64_t work_ = 0;
};

}  // namespace

void search_locally(Subproblem& node, Attempt& attempt) {
  if (!node.incumbent().empty()) LocalSearch(node).run(attempt);
}

}  // namespace coppice::mip
