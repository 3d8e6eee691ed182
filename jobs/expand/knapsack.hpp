#pragma once

#include <span>
#include <vector>

namespace coppice::expand {

/// A 0-1 knapsack with real weights, solved depth first.
class Knapsack {
 public:
  struct Item {
    int name = 0;
    double profit = 0;  ///< positive
    double weight = 0;
  };
  struct Filling {
    double most = 0;         ///< the optimum, or an upper bound if the steps ran out
    std::vector<int> names;  ///< the best that was found
  };

  explicit Knapsack(std::vector<Item> items);

  /// The optimum if items may be split.
  [[nodiscard]] double relaxed(double room) const { return relaxed_from(0, room); }
  /// The profit of a unit of room in that relaxation.
  [[nodiscard]] double rate(double room) const;
  [[nodiscard]] Filling solve(double room, int steps) const;

 private:
  /// The first item from `first` on that no longer fits.
  [[nodiscard]] int critical(int first, double room) const;
  [[nodiscard]] double relaxed_from(int first, double room) const;

  std::vector<Item> items_;         ///< by falling profit per weight
  std::vector<double> profits_{0};  ///< of the items before each
  std::vector<double> weights_{0};
};

}  // namespace coppice::expand
