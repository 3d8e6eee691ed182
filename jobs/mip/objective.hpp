#pragma once

#include <tuple>

#include "engine/model/linear_model.hpp"

namespace coppice::mip {

/// Which costs a model's solutions can have, and so what counts as an improvement.
class Objective {
 public:
  Objective() = default;
  explicit Objective(const Milp& model);

  /// All costs differ by multiples of this; 0 if they can be anything.
  [[nodiscard]] double step() const { return step_; }
  /// Two costs that differ by less are equal.
  [[nodiscard]] double tolerance(double cost) const;
  /// A node whose bound reaches this holds nothing better than a solution of that cost.
  [[nodiscard]] double cutoff(double best) const;
  /// The least possible cost from the bound on.
  [[nodiscard]] double round_up(double bound) const;

  static auto fields(auto& self) { return std::tie(self.offset_, self.step_, self.unit_); }

 private:
  double offset_ = 0;
  double step_ = 0;
  double unit_ = 1;  ///< less than 1 if all cost coefficients are
};

}  // namespace coppice::mip
