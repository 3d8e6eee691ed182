#pragma once

#include <functional>
#include <vector>

#include "jobs/location/branch.hpp"

namespace coppice::location {

/// Cornuejols, Fisher and Nemhauser's greedy method, with its certificate.
struct Greedy {
  std::vector<int> open;  ///< in the order of their choice
  double cost = infinity;
  double bound = -infinity;    ///< the best Lagrangian bound at what customers paid after each step
  std::vector<double> prices;  ///< that give it
  double worst = 0;            ///< no solution costs more; the guarantee is measured from here

  static auto fields(auto& self) {
    return std::tie(self.open, self.cost, self.bound, self.prices, self.worst);
  }
};

/// It goes on from what an interrupted call has found.
Greedy greedy(const Costs& costs, const std::function<bool()>& interrupt, Greedy found = {});

/// Opens, closes and swaps sites while that gains. Only the `allowed` come in.
std::vector<int> interchange(const Costs& costs, std::vector<int> open, std::span<const int> allowed,
                             const std::function<bool()>& interrupt);

/// Offers what interchange makes of some sites, with those of the branch that are not closed.
void improve_and_offer(const Costs& costs, std::vector<int> open, const Branch& branch, const Board& board);

/// The sites with the greatest shares: as many as those add up to, within the branch's limits.
std::vector<int> rounded(std::span<const float> shares, const Branch& branch);

}  // namespace coppice::location
