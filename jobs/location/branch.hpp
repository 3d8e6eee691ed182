#pragma once

#include <vector>

#include "jobs/location/costs.hpp"

namespace coppice::location {

enum class State : std::uint8_t { free, open, closed };

/// A part of the solutions, with a price for each customer from which its bound is sought.
struct Branch {
  double bound = -infinity;
  int depth = 0;
  int fewest = 1;  ///< sites in all
  int most = 0;
  std::vector<State> states;
  std::vector<double> prices;  ///< as wide as a row of Costs

  [[nodiscard]] std::vector<int> sites_that_are(State state) const {
    std::vector<int> sites(states.size() + 1);
    int count = 0;
    for (int site = 0; site < count_of(states); ++site) {
      sites[count] = site;
      count += states[site] == state ? 1 : 0;
    }
    sites.resize(count);
    return sites;
  }
  static auto fields(auto& self) {
    return std::tie(self.bound, self.depth, self.fewest, self.most, self.states, self.prices);
  }
};

Branch whole_problem(const Costs& costs);

/// Offers the branch's solution if it has only one. True if it has at most one.
bool is_settled(const Costs& costs, Branch& branch, const Board& board);

/// The Lagrangian bound at a branch's prices: their sum, and the best choice of sites if each earns what
/// customers would save by it. Any prices give a valid one.
class Lagrangian {
 public:
  Lagrangian(const Costs& costs, const Branch& branch);

  /// Infinity if the branch has no solution.
  [[nodiscard]] double bound() const { return bound_; }
  /// With the open ones.
  [[nodiscard]] std::vector<int> chosen(const Branch& branch) const;
  /// Opens and closes the sites, and excludes the numbers of sites, that would take the bound to the cutoff.
  /// Returns how many sites that were.
  int fix(Branch& branch, double cutoff) const;

 private:
  struct Loss {
    double amount = 0;
    int site = 0;
  };

  std::vector<Loss>
      losses_;  ///< of the free sites; the chosen come first, and the two at that border are in order
  int opened_ = 0;
  int taken_ = 0;
  double bound_ = infinity;
};

/// Of sites that serve all customers alike, only the cheapest stays.
void close_copies(const Costs& costs, Branch& branch);

/// Guignard and Spielberg's gain rules, in their safe form. A site closes if it gains nothing beside the open
/// ones. It opens if it gains beside all that are not closed, unless a limit on the sites could forbid that.
void fix_by_gains(const Costs& costs, Branch& branch);

}  // namespace coppice::location
