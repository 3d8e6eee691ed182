#pragma once

#include "jobs/expand/router.hpp"
#include "jobs/expand/tandem.hpp"

namespace coppice::expand {

/// Generates the columns and the rows of a branch's LP.
class Pricing {
 public:
  explicit Pricing(const Instance& instance) : instance_(instance), router_(instance) {}

  /// Sends each demand along its shortest path under the tolls, which gives the tandem's terms. Adds the
  /// paths that are new, and returns their number. None if it was interrupted.
  std::optional<int> add_paths(Branch& branch, Tandem& tandem, const Board& board);
  /// Adds the limits that the LP's flow breaks by more than a share, and returns their number.
  int add_limits(Branch& branch, double tolerance) const;

 private:
  void set_lengths(const Branch& branch, Tandem& tandem);
  /// Returns the length of the demand's shortest path.
  double route(int demand, std::span<const Path> known, std::span<const Limit> own);

  const Instance& instance_;
  Router router_;
  std::vector<double> lengths_;  ///< of the links, with their tolls on all flow
  std::vector<double> saved_;
  std::vector<Path> new_paths_;
};

}  // namespace coppice::expand
