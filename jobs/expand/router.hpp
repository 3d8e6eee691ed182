#pragma once

#include <span>
#include <vector>

#include "jobs/expand/instance.hpp"

namespace coppice::expand {

/// Shortest paths. A link of infinite length is not there.
class Router {
 public:
  explicit Router(const Instance& instance);

  /// Finds the distances from a node to all others.
  void spread(int origin, std::span<const double> lengths);
  [[nodiscard]] double distance(int node) const { return from_origin_[node]; }
  /// A shortest path from that origin, by lengths that are no less than those of spread(), whose distances
  /// guide the search back from the target. Returns its length, or `limit` and no links if none is shorter.
  double find(int target, std::span<const double> lengths, double limit, std::vector<int>& links);

 private:
  struct Step {
    int link = 0;
    int node = 0;
  };
  using Steps = std::vector<std::vector<Step>>;

  void push(double key, int node);
  std::pair<double, int> pop();

  Steps out_;
  Steps in_;
  int origin_ = 0;
  std::vector<double> from_origin_;
  std::vector<double> to_target_;  ///< infinity between searches
  std::vector<Step> onward_;
  std::vector<int> reached_;
  std::vector<std::pair<double, int>> heap_;
};

}  // namespace coppice::expand
