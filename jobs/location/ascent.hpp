#pragma once

#include <functional>
#include <vector>

#include "jobs/location/branch.hpp"

namespace coppice::location {

/// Bilde and Krarup's dual ascent. Each customer's price rises from its cheapest site, and what it exceeds a
/// site's cost by is taken from that site's opening cost, until some such site has no slack left.
class Ascent {
 public:
  Ascent(const Costs& costs, Ranking& ranking, const Branch& branch, const std::function<bool()>& interrupt);

  /// Erlenkotter's adjustment: a customer that pays towards two exhausted sites steps back, so that others
  /// can rise.
  void adjust();

  [[nodiscard]] const std::vector<double>& prices() const { return prices_; }
  [[nodiscard]] const std::vector<double>& slacks() const { return slacks_; }
  /// The free sites whose slack ran out, in that order.
  [[nodiscard]] const std::vector<int>& exhausted() const { return exhausted_; }

 private:
  void rise(std::span<const int> customers);
  int step_up(int customer);
  void set_price(int customer, double price);
  [[nodiscard]] bool is_exhausted(int site) const {
    return states_[site] != State::closed && slacks_[site] <= 0;
  }

  const Costs& costs_;
  Ranking& ranking_;
  const std::vector<State>& states_;
  const std::function<bool()>& interrupt_;
  std::vector<double> prices_;
  std::vector<double> slacks_;
  std::vector<int> exhausted_;
};

}  // namespace coppice::location
