#pragma once

#include <vector>

#include "jobs/location/branch.hpp"

namespace coppice::location {

/// Raises the Lagrangian bound by Barahona and Anbil's volume steps, which follow an average of subgradients.
/// It works in single precision, so only a Lagrangian at its prices is a proof.
class Volume {
 public:
  struct Effort {
    int iterations = 0;
    int patience = 0;    ///< the step shrinks after so many without a gain
    double pace = 1;     ///< the share of the gap that a step aims at
    double blend = 0.1;  ///< the most weight that a new subgradient gets
  };

  Volume(const Costs& costs, Ranking& ranking) : costs_(costs), ranking_(ranking) {}

  /// Leaves the best prices in the branch, which must have a solution. `target` is about the least cost.
  void ascend(Branch& branch, Effort& effort, double target, const Board& board);
  /// For each site, how often it was chosen lately: about its value in the LP.
  [[nodiscard]] const std::vector<float>& shares() const { return shares_; }

 private:
  void prepare(const Branch& branch);
  float evaluate();
  [[nodiscard]] float find_border(int wanted, int negative) const;
  void choose_sites();
  void compute_losses();
  void compute_losses_sparsely();
  void compute_gradient_sparsely();
  void blend_gradient(float most_blend);
  void step_from_centre(float rise);

  const Costs& costs_;
  Ranking& ranking_;
  bool is_sparse_ = false;
  double constant_ = 0;
  int fewest_ = 0;
  int most_ = 0;

  // For each free site.
  std::vector<int> free_;
  std::vector<const float*> rows_;
  std::vector<float> openings_;
  std::vector<float> losses_;
  std::vector<int> chosen_;  ///< places among the free
  float border_ = 0;         ///< the greatest loss that was chosen last time

  // For each site.
  std::vector<float> shares_;
  std::vector<float> sums_;

  // For each customer.
  std::vector<float> caps_;  ///< the cheapest open site
  std::vector<float> centre_;
  std::vector<float> prices_;
  std::vector<float> gradient_;
  std::vector<float> direction_;
};

}  // namespace coppice::location
