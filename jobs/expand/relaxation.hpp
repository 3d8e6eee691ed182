#pragma once

#include "engine/relax/lp.hpp"
#include "jobs/expand/pricing.hpp"

namespace coppice::expand {

/// Bounds a branch. In each round the LP gives tolls and the limits that its flow breaks, and shortest paths
/// under those tolls give the tandem bound and new paths. The bound holds for any tolls, so the LP is solved
/// roughly where that is enough to split the branch, and by the simplex method elsewhere.
class Relaxation {
 public:
  enum class Outcome : std::uint8_t {
    pruned,  ///< no design is feasible and below the cutoff
    routed,  ///< the LP's flow is within the budget, so it is the branch's best. The board has it
    split,
    paused,  ///< the branch can be taken up again
  };

  /// Steps do not try to close a gap of less than this share.
  static constexpr double small_gap = 1e-4;

  explicit Relaxation(const Instance& instance) : instance_(instance), pricing_(instance) {}

  /// It asks `pause` between rounds. Steps end when the LP's optimum is known to within the share `patience`
  /// of the gap.
  Outcome solve(Branch& branch, double cutoff, const Board& board, const Interrupt& pause,
                double patience = 0.01);

  /// After `routed`.
  [[nodiscard]] double cost() const { return cost_; }
  // After `split`.
  [[nodiscard]] const Tandem& tandem() const { return tandem_; }
  /// The knapsack's choice, with the candidates that are built.
  [[nodiscard]] const std::vector<int>& choice() const { return choice_; }

 private:
  /// None if the simplex method must go on.
  std::optional<Outcome> solve_by_steps(Branch& branch, double cutoff, const Board& board,
                                        const Interrupt& pause, double patience);
  Outcome solve_by_simplex(Branch& branch, double cutoff, const Board& board, const Interrupt& pause);
  /// The tandem bound, if candidates may be built in part.
  [[nodiscard]] double relaxed_bound(const Branch& branch) const;
  /// Raises the bound by the exact knapsack.
  Outcome split_or_prune(Branch& branch, double cutoff);
  Outcome conclude(Branch& branch, double cutoff, const Board& board);

  const Instance& instance_;
  Pricing pricing_;
  Tandem tandem_;
  double cost_ = 0;
  std::vector<int> choice_;
};

}  // namespace coppice::expand
