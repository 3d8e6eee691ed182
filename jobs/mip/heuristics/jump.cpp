#include <algorithm>
#include <cmath>

#include "jobs/mip/heuristics/heuristics.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

constexpr int sampled_columns = 12;

class Jumper {
 public:
  explicit Jumper(Subproblem& node)
      : node_(node),
        model_(node.model()),
        columns_(model_.rows.transposed(model_.column_count())),
        point_(node.lp().values().begin(), node.lp().values().end()),
        rows_(node.model_rows()) {
    point_.resize(model_.cost.size());  // it may come before the first LP
    moved_at_.resize(point_.size(), -100);
    for (int column = 0; column < count_of(point_); ++column)
      point_[column] = std::clamp(point_[column], node.domain().lower(column), node.domain().upper(column));
    for (const int column : node.integers()) point_[column] = std::nearbyint(point_[column]);
    for (int row = 0; row < count_of(rows_); ++row) {
      rows_[row].activity = dot(model_.rows[row], point_);
      for (const Term& term : model_.rows[row])
        rows_[row].unit = std::max(rows_[row].unit, std::abs(term.value));
      rows_[row].weight = 1 / rows_[row].unit;
      note(row);
    }
  }

  void run(Attempt& attempt) {
    for (int step = 0; work_ < attempt.budget * entries_per_work; ++step) {
      work_ += 10;
      if (draw_violated() < 0) {
        offer_completed(node_, point_);
        break;
      }
      if (step % 256 == 0 && node_.is_interrupted()) break;
      make_a_move(step);
    }
    attempt.other_work = work_ / entries_per_work;
  }

 private:
  struct Row {
    double activity = 0;
    double unit = 1e-9;
    double weight = 0;
    bool is_listed = false;
  };

  [[nodiscard]] double violation(int row, double change) const {
    const double activity = rows_[row].activity + change;
    const double excess = std::max(model_.row_lower[row] - activity, activity - model_.row_upper[row]);
    return excess > feasibility_tolerance / 2 ? excess : 0;
  }
  void note(int row) {
    if (violation(row, 0) > 0 && !std::exchange(rows_[row].is_listed, true)) violated_.push_back(row);
  }

  /// Or -1. Rows that have been mended leave the list when they are drawn.
  int draw_violated() {
    while (!violated_.empty()) {
      int& row = violated_[node_.random().below(count_of(violated_))];
      if (violation(row, 0) > 0) return row;
      rows_[row].is_listed = false;
      row = violated_.back();
      violated_.pop_back();
    }
    return -1;
  }

  /// The move that mends the row, as far as the column's bounds allow.
  [[nodiscard]] double jump_for(int row, const Term& term) const {
    const double target = std::clamp(rows_[row].activity, model_.row_lower[row], model_.row_upper[row]);
    double move = (target - rows_[row].activity) / term.value;
    if (model_.is_integer(term.index)) move = move > 0 ? round_up(move) : round_down(move);
    const Domain& domain = node_.domain();
    return std::clamp(point_[term.index] + move, domain.lower(term.index), domain.upper(term.index)) -
           point_[term.index];
  }

  double gain_of(int column, double move) {
    double gain = 0;
    work_ += 2 * count_of(columns_[column]);
    for (const auto [row, value] : columns_[column]) {
      if (row < count_of(rows_))
        gain += rows_[row].weight * (violation(row, 0) - violation(row, value * move));
    }
    return gain;
  }

  /// Where no move of a sample gains, violated rows get heavier.
  void make_a_move(int step) {
    Random& random = node_.random();
    Term best{-1, 0};
    std::pair most(1e-9, infinity);
    for (int tries = 0; tries < 2 * sampled_columns && (tries < sampled_columns || best.index < 0); ++tries) {
      const int row = draw_violated();
      if (model_.rows[row].empty()) continue;
      const Term& term = model_.rows[row][random.below(count_of(model_.rows[row]))];
      const double move = jump_for(row, term);
      if (move == 0 || step < moved_at_[term.index] + 3) continue;
      const std::pair merit(gain_of(term.index, move), -move * model_.cost[term.index]);
      if (merit > most) std::tie(best, most) = std::pair(Term{term.index, move}, merit);
    }
    if (best.index < 0) {
      for (int count = std::min(count_of(violated_), 50); count > 0; --count, work_ += 3) {
        Row& row = rows_[draw_violated()];
        row.weight += 1 / row.unit;
      }
      return;
    }
    point_[best.index] += best.value;
    moved_at_[best.index] = step;
    for (const auto [row, value] : columns_[best.index]) {
      if (row >= count_of(rows_)) break;
      rows_[row].activity += value * best.value;
      note(row);
    }
  }

  Subproblem& node_;
  const Milp& model_;
  SparseMatrix columns_;
  std::vector<double> point_;
  std::vector<Row> rows_;
  std::vector<int> violated_;
  std::vector<int> moved_at_;
  std::int64_t work_ = 0;
};

}  // namespace

void jump_to_feasibility(Subproblem& node, Attempt& attempt) { Jumper(node).run(attempt); }

}  // namespace coppice::mip
