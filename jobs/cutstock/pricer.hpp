#pragma once

#include <map>

#include "jobs/cutstock/stock.hpp"
#include "jobs/optimum/chain.hpp"

namespace coppice::cutstock {

/// The most bars that may be cut by each of some patterns.
using Caps = std::map<Pattern, Whole>;

/// Solves the bounded knapsack problem, over the patterns that have no cap and no room for another piece.
///
/// It searches depth first, and takes its bounds from the table of the dynamic program. Where the whole table
/// would cost more than the steps that it saves, lengths are rounded down to a coarser grid.
class Pricer {
 public:
  static constexpr int coarsest = 14;
  static constexpr int finest = 23;

  struct Offer {
    Prices prices;                  ///< their limit holds for those patterns, even if the search gave up
    std::vector<Pattern> patterns;  ///< some that are worth more than a bar, and share few kinds
  };

  /// The table has up to 2^fineness cells. The pricer adapts that number.
  Pricer(const Remainder& left, const Caps& caps, int& fineness, const Pace& pace, std::vector<double>& table)
      : left_(left), caps_(caps), fineness_(fineness), pace_(pace), table_(table) {}

  /// `values` are by kind, in bars.
  Offer price(std::span<const double> values);
  /// Empty if there is none, or the sitting ends.
  Pattern any_pattern();

 private:
  struct Find {
    double worth = 0;
    Pattern pattern;
    bool is_best = true;  ///< the search did not give up
  };

  [[nodiscard]] int end() const { return count_of(left_.wanted); }
  [[nodiscard]] Whole most(int at, Whole room) const;
  /// Returns the price of a bar.
  double set_prices(std::span<const double> values);
  void tabulate();
  /// On the worth of what the kinds from this place on can put into the room.
  [[nodiscard]] double bound(int at, Whole room) const;
  /// Among the patterns with this largest kind that are worth more than the target.
  Find best_led_by(int lead, double target, double most_steps);
  void consider(const Pattern& places, Find& best) const;
  std::vector<Find> survey(double bar, double steps, double& limit);

  const Remainder& left_;
  const Caps& caps_;
  int& fineness_;
  const Pace& pace_;
  std::vector<double>& table_;

  Prices prices_;
  // By place among the wanted kinds. Prices are whole, and no pattern's worth passes 2^53, so sums are exact.
  std::vector<double> worths_;
  std::vector<double> rates_;    ///< the greatest price for a unit of length from there on
  std::vector<Whole> material_;  ///< the length of all pieces from there on, up to the capacity
  int shift_ = 0;                ///< a step of the grid is 2^shift
  std::size_t width_ = 0;
  std::int64_t steps_ = 0;
  bool is_exact_ = false;  ///< the last survey found the greatest worth
};

}  // namespace coppice::cutstock
