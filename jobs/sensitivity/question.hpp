#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "engine/model/rational.hpp"

namespace coppice::sensitivity {

/// A number of the model that may move: a column's cost, a row's sides, or the entry of both.
struct Datum {
  int row = -1;
  int column = -1;

  [[nodiscard]] bool is_cost() const { return row < 0; }
  [[nodiscard]] bool is_entry() const { return row >= 0 && column >= 0; }
  auto operator<=>(const Datum&) const = default;
  static auto fields(auto& self) { return std::tie(self.row, self.column); }
};

/// How far can a datum move one way before a rival takes over? For each rival that is a ratio: its handicap,
/// over the rate at which the move wears that off. The answer is the least ratio.
///
/// For a cost, every solution is a rival. Its handicap is its extra cost, and the rate its difference in the
/// column. For a row, rivals are the better points that break one of its sides and nothing else, and the
/// handicap is by how much. The rate is 1 for the sides, and the rival's value in the column for an entry.
struct Question {
  enum class State : std::uint8_t { open, needs_polish, exact, unproved };

  Datum datum;
  int way = 1;   ///< of the move. Costs are those of the minimisation
  int side = 1;  ///< that rivals break: 1 the upper, -1 the lower
  State state = State::open;
  double safe = 0;                  ///< no ratio is less
  std::optional<Rational> ratio{};  ///< the least that is known
  bool is_attained = false;         ///< a rival is strictly better at that very ratio
  std::optional<std::vector<Term>>
      rival{};  ///< its values where they differ from the optimum's; none for a ray

  int doubts = 0;  ///< how often a rival was better only by leaning on the tolerance

  /// The rate is this times the rival's value in the column, or its difference there.
  [[nodiscard]] int rate_sign() const { return datum.is_cost() ? -way : -way * side; }

  /// A finite `safe` without its rounding error, so that it ties with what it should.
  [[nodiscard]] Rational safe_fraction() const { return Rational::near(safe, 1e-13 * safe); }
  /// Whether `safe` has met `ratio`.
  [[nodiscard]] bool is_settled() const {
    return safe == infinity || (ratio && safe >= static_cast<double>(*ratio) * (1 - 1e-13));
  }

  static auto fields(auto& self) {
    return std::tie(self.datum, self.way, self.side, self.state, self.safe, self.ratio, self.is_attained,
                    self.rival, self.doubts);
  }
};

/// The model with its optimum, and what follows from them at a glance.
class Optimum {
 public:
  /// The model must outlive it.
  Optimum(const LinearModel& model, std::vector<double> point);

  [[nodiscard]] const LinearModel& model() const { return model_; }
  [[nodiscard]] const std::vector<double>& point() const { return point_; }
  /// As a minimisation.
  [[nodiscard]] const Rational& cost() const { return cost_; }
  [[nodiscard]] const Rational& activity(int row) const { return activities_[row]; }
  [[nodiscard]] const Indicator* indicator(int row) const { return indicators_[row]; }
  [[nodiscard]] double limit(int row, int side) const {
    return side > 0 ? model_.row_upper[row] : model_.row_lower[row];
  }

  /// Those for which the bounds allow a rival.
  [[nodiscard]] std::vector<Question> questions_about(const Datum& datum) const;
  [[nodiscard]] double highest_rate(const Question& question) const;
  /// Whether every rate is whole.
  [[nodiscard]] bool has_whole_rates(const Question& question) const {
    return question.datum.column < 0 || model_.is_integer(question.datum.column);
  }
  /// How far the datum can move before the optimum itself is infeasible.
  [[nodiscard]] std::optional<Rational> room(const Datum& datum, int way) const;

 private:
  const LinearModel& model_;
  std::vector<double> point_;
  Rational cost_;
  std::vector<Rational> activities_;
  std::vector<const Indicator*> indicators_;
};

}  // namespace coppice::sensitivity
