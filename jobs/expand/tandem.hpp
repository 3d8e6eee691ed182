#pragma once

#include "jobs/expand/branch.hpp"
#include "jobs/expand/knapsack.hpp"

namespace coppice::expand {

/// Geoffrion's bound. Under any tolls, a design of a branch costs at least `base` less the profits of the
/// free candidates that it builds. The best of those designs is a knapsack problem.
struct Tandem {
  double base = 0;
  std::vector<double> profits;  ///< of the candidates: what their limits earn

  [[nodiscard]] Knapsack knapsack(const Instance& instance, const Branch& branch) const;
  /// Decides each candidate whose other state lifts the bound to the cutoff.
  void fix(const Instance& instance, Branch& branch, double cutoff) const;

  static auto fields(auto& self) { return std::tie(self.base, self.profits); }
};

}  // namespace coppice::expand
