#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

namespace coppice::mip {

/// steps + slack <= side, at a point. The steps are whole and not negative, and the slack is not positive.
class MixedKnapsack {
 public:
  /// An integer, measured from one of its bounds.
  struct Step {
    int variable = 0;
    bool from_upper = false;
    double coefficient = 0;
    double distance = 0;  ///< at the point
    double range = 0;
  };

  void clear() {
    steps.clear();
    side = size_ = slack_value = slack_squares = 0;
  }
  void move_to_side(double constant) {
    side -= constant;
    size_ += std::abs(constant);
  }

  /// Becomes the deeper of two cuts, and returns that depth; or 0 if it finds none. They are the complemented
  /// mixed-integer rounding and the lifted continuous cover, both by Marchand and Wolsey.
  double turn_into_cut(std::size_t& work);

  std::vector<Step> steps;
  double side = 0;
  double slack_value = 0;
  double slack_squares = 0;  ///< of its coefficients
  double slack_factor = 1;   ///< in the cut

 private:
  void complement(Step& step);
  double depth_of_rounding(double divisor);
  double choose_divisor(double& best);
  void round(double divisor);
  double lift_cover();

  double size_ = 0;         ///< of the terms that went into the side
  std::size_t inside_ = 0;  ///< the steps that are off their bounds come first
  std::size_t work_ = 0;
  std::vector<double> divisors_;
  std::vector<Step> cover_;  ///< the cut that lift_cover() found
  double cover_side_ = 0;
  std::vector<double> sums_;
};

}  // namespace coppice::mip
