#pragma once

// A pure integer model at a basis, in whole numbers. Its variables are the columns and then the rows' left
// sides, each multiplied until it is whole.

#include <optional>

#include "engine/model/lattice.hpp"
#include "engine/model/linear_model.hpp"

namespace coppice::group {

struct Range {
  std::optional<Integer> lower;
  std::optional<Integer> upper;

  [[nodiscard]] bool is_free() const { return !lower && !upper; }
  [[nodiscard]] bool is_fixed() const { return lower && lower == upper; }
  /// The end that a rising or a falling value meets.
  [[nodiscard]] const std::optional<Integer>& end(int way) const { return way > 0 ? upper : lower; }
  /// Which way value / denominator must go to get inside, or 0.
  [[nodiscard]] int way_in(const Integer& value, const Integer& denominator) const {
    if (lower && value < *lower * denominator) return 1;
    return upper && value > *upper * denominator ? -1 : 0;
  }
  static auto fields(auto& self) { return std::tie(self.lower, self.upper); }
};

/// The simplex method with Bland's rule. It has little to do after a solver in floating point.
class ExactTableau {
 public:
  enum class Verdict : std::uint8_t {
    open,
    bounded,     ///< no reduced cost promises a gain
    infeasible,  ///< culprit() is a row that cannot get into its range
    unbounded,   ///< culprit() is a slot that gains, and that nothing stops
    misguided,   ///< it gains without end only because the basis is not the optimal one
  };

  ExactTableau() = default;
  /// At the basis of the rows.
  explicit ExactTableau(const LinearModel& model);

  /// The relaxation, with the ranges as they were rounded.
  [[nodiscard]] Milp relaxation(const LinearModel& model) const;
  /// Puts a nonbasic variable at the end of its range that is nearer to a value in the model's units.
  void rest_near(int variable, double value);
  /// Makes the variable basic, in place of one that is not wanted. False if there is none to replace.
  bool bring_in(int variable, const std::vector<std::uint8_t>& is_wanted);
  /// One pivot towards the optimum.
  Verdict improve();
  /// For a basis that is to stay: puts each other variable at its cheaper end.
  Verdict accept();
  /// Replaces one fixed basic variable, whose equation a corner would lose. False if there is none to
  /// replace.
  bool evict_fixed();
  void forget_costs();

  [[nodiscard]] int columns() const { return count_of(nonbasic_); }
  [[nodiscard]] int rows() const { return count_of(basic_); }
  [[nodiscard]] const std::vector<int>& basic() const { return basic_; }
  [[nodiscard]] const std::vector<int>& nonbasic() const { return nonbasic_; }  ///< by slot
  [[nodiscard]] const Range& range(int variable) const { return ranges_[variable]; }
  [[nodiscard]] const Integer& rest(int slot) const { return rests_[slot]; }
  /// A basic variable times its denominator is the sum of these times the nonbasic ones. Row rows() is the
  /// cost.
  [[nodiscard]] const Integer& rate(int row, int slot) const { return lines_[row][slot]; }
  [[nodiscard]] const Integer& denominator(int row) const { return lines_[row].back(); }
  /// Times the denominator.
  [[nodiscard]] Integer value(int row) const { return dot(rests_, lines_[row]); }
  [[nodiscard]] int culprit() const { return culprit_; }
  /// The way in which a nonbasic variable lowers the cost, or 0.
  [[nodiscard]] int gain(int slot) const { return -rate(rows(), slot).sign(); }
  [[nodiscard]] bool can_move(int slot, int way) const;
  /// Adds a multiple of the weights of the model's rows whose sum is this row.
  void add_weights(int row, const Rational& times, std::vector<Rational>& weights) const;

  static auto fields(auto& self) {
    return std::tie(self.ranges_, self.scales_, self.basic_, self.nonbasic_, self.rests_, self.lines_,
                    self.culprit_);
  }

 private:
  [[nodiscard]] Integer end_towards(int variable, int way) const;
  [[nodiscard]] int way_in(int row) const {
    return ranges_[basic_[row]].way_in(value(row), denominator(row));
  }
  [[nodiscard]] int first_gain() const;
  [[nodiscard]] int entering(int row, int way, bool heeds_costs) const;
  [[nodiscard]] int leaving(int slot, int way) const;
  void pivot(int row, int slot, int way);

  std::vector<Range> ranges_;
  Integers scales_;  ///< of the variables
  std::vector<int> basic_;
  std::vector<int> nonbasic_;
  Integers rests_;
  WholeMatrix lines_;
  int culprit_ = -1;
};

}  // namespace coppice::group
