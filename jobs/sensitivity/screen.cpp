#include "jobs/sensitivity/screen.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/objective.hpp"
#include "jobs/sensitivity/dual.hpp"

namespace coppice::sensitivity {
namespace {

/// So many values of a column get a look at the tables.
constexpr int most_values = 16;
/// So many whole steps of a row are tried, or as many as the group has elements.
constexpr int least_steps = 64;

class Tables {
 public:
  Tables(const Optimum& optimum, const Relaxation& relaxation, const Dual& dual)
      : optimum_(optimum),
        relaxation_(relaxation),
        dual_(dual),
        lagrangean_(relaxation, dual),
        objective_(relaxation.model),
        cost_(static_cast<double>(optimum.cost())),
        before_(dual.group) {
    GroupTable table(dual.group);
    for (int variable = count_of(lagrangean_.variables) - 1; variable >= 0; --variable) {
      if (variable < optimum.model().column_count()) after_.push_back(table);
      table.add(lagrangean_.variables[variable].step);
    }
    after_.push_back(std::move(table));
  }

  /// Tables of the variables before and after the column give the bound with it at any one value. Columns
  /// must ascend.
  double safe_for_cost(const Question& question) {
    const int column = question.datum.column;
    for (; next_ < column; ++next_) before_.add(lagrangean_.variables[next_].step);
    const auto& [start, way, step] = lagrangean_.variables[column];
    const double highest = optimum_.highest_rate(question);
    const double from = way * (optimum_.point()[column] - start);  // in steps
    const int onward = way * question.rate_sign();
    if (!optimum_.has_whole_rates(question)) {
      return onward > 0 && dual_.bound + step.cost * from >= cost_ - 1e-12 * std::abs(cost_) ? step.cost : 0;
    }
    const GroupTable& after = after_[after_.size() - 2 - column];
    double safe = infinity;
    for (int rate = 1; rate <= std::min<double>(highest, most_values); ++rate) {
      const double steps = from + onward * rate;
      const int rest = dual_.group.add(lagrangean_.target, step.element,
                                       -std::llround(std::fmod(steps, dual_.group.order())));
      const double others = step.element == 0 ? all()[rest] : before_.jointly(after, rest);
      safe =
          std::min(safe, (objective_.round_up(lagrangean_.base + step.cost * steps + others) - cost_) / rate);
    }
    if (highest > most_values) {  // without the group, the ratio runs one way from there on
      const double handicap = lagrangean_.base + step.cost * from - cost_;
      safe = std::min(safe, onward * step.cost + std::min(handicap / (most_values + 1), handicap / highest));
    }
    return safe;
  }

  /// A rival that breaks the row by k units solves the model with that row's sides moved by k, whose bound is
  /// one look-up away. This is the paper's Section 4 and its Theorem 4, which as printed forget that the
  /// image moves.
  [[nodiscard]] double safe_for_row(const Question& question) const {
    const auto [row, column] = question.datum;
    const Group& group = dual_.group;
    double base = lagrangean_.base;
    int target = lagrangean_.target;
    if (column >= 0 && optimum_.has_whole_rates(question) && optimum_.highest_rate(question) == 1) {
      const auto& [start, way, step] = lagrangean_.variables[column];
      const double steps = way * (question.rate_sign() - start);
      if (steps > 0 && steps < 1e9) {
        base += step.cost * steps;
        target = group.add(target, step.element, -std::llround(steps));
      }
    }
    const double slope = question.side * dual_.multipliers[row];
    const double cutoff = objective_.cutoff(cost_);
    const double unit = relaxation_.units[row];
    if (unit == 0) {
      const double margin = base + all()[target] - cutoff;
      return margin >= 0 && slope >= 0 ? infinity : 0;
    }
    const int most = std::max(least_steps, group.order());
    int steps = 1;
    for (; steps <= most; ++steps) {
      if (base + slope * steps + all()[group.add(target, dual_.images[row], question.side * steps)] < cutoff)
        break;
    }
    if (steps > most && slope >= 0) return infinity;
    const Milp& whole = relaxation_.model;
    const double last = question.side > 0 ? whole.row_upper[row] : -whole.row_lower[row];
    const Rational handicap = Rational(last + steps) * Rational::decimal(unit) -
                              question.side * Rational::decimal(optimum_.limit(row, question.side));
    return static_cast<double>(handicap) / optimum_.highest_rate(question);
  }

 private:
  [[nodiscard]] const GroupTable& all() const { return after_.back(); }

  const Optimum& optimum_;
  const Relaxation& relaxation_;
  const Dual& dual_;
  Lagrangean lagrangean_;
  mip::Objective objective_;
  double cost_;
  std::vector<GroupTable> after_;  ///< each column's, from the last; and then the table of all variables
  GroupTable before_;
  int next_ = 0;
};

}  // namespace

void Screen::Worker::explore(const Nothing& node, TreeContext<Screen>& context) const {
  const Optimum optimum(search.model, search.point);
  const Relaxation relaxation(search.model);
  Dual dual = solve_dual(relaxation, static_cast<double>(optimum.cost()), search.most_order,
                         [&] { return context.stopping(); });
  std::vector<double> safe;
  if (dual.bound > -infinity) {
    Tables tables(optimum, relaxation, dual);
    for (const Question& question : search.questions) {
      if (context.stopping()) break;
      safe.push_back(std::max(
          0.0, question.datum.is_cost() ? tables.safe_for_cost(question) : tables.safe_for_row(question)));
    }
  }
  if (context.stopping()) return context.keep(node);
  context.result() = {std::move(dual), std::move(safe)};
}

}  // namespace coppice::sensitivity
