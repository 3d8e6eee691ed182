#pragma once

#include <span>
#include <vector>

#include "jobs/optimum/best.hpp"

namespace coppice::expand {

struct Link {
  int from = 0;
  int to = 0;
  double cost = 0;  ///< of a unit of flow
  double capacity = infinity;
  double price = 0;

  static auto fields(auto& self) {
    return std::tie(self.from, self.to, self.cost, self.capacity, self.price);
  }
};

struct Demand {
  int from = 0;
  int to = 0;
  double amount = 0;

  static auto fields(auto& self) { return std::tie(self.from, self.to, self.amount); }
};

/// A part of a demand on its way.
struct Route {
  int demand = 0;
  double amount = 0;
  std::vector<int> links;  ///< from its origin on
};

struct Instance {
  int nodes = 0;
  bool is_undirected = false;
  int candidates = 0;  ///< they are the first links
  std::vector<Link> links;
  std::vector<Demand> demands;  ///< positive ones, sorted by their ends
  double budget = 0;            ///< with a margin for the rounding of a sum
  double longest = 0;           ///< no path costs more
  Resolution resolution;

  /// Derives the last two members, and adds the margin.
  void prepare();
  [[nodiscard]] double cost_along(std::span<const int> path) const;
  [[nodiscard]] double cost_of(std::span<const Route> routes) const;
  [[nodiscard]] double price_of(std::span<const int> design) const;
  /// The flow on each link.
  [[nodiscard]] std::vector<double> loads(std::span<const Route> routes) const;
  /// The candidates that carry flow.
  [[nodiscard]] std::vector<int> design_of(std::span<const Route> routes) const;

  static auto fields(auto& self) {
    return std::tie(self.nodes, self.is_undirected, self.candidates, self.links, self.demands, self.budget,
                    self.longest, self.resolution);
  }
};

/// The number of up to six decimals that this one is but for rounding errors, or else itself.
double tidied(double number);

/// A solution is its routes, which go into Best::choice as whole numbers.
std::vector<int> pack(std::span<const Route> routes);
std::vector<Route> unpack(std::span<const int> choice);

/// What the searches have in common.
struct DesignProblem {
  Instance instance;

  using Result = Nothing;
  using Shared = Best;

  [[nodiscard]] double cutoff(const Best& best) const { return best.cutoff(instance.resolution); }
};

}  // namespace coppice::expand
