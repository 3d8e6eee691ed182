#pragma once

#include <cstdint>
#include <functional>

#include "jobs/mip/subproblem.hpp"

namespace coppice::mip {

/// The root's cutting planes, round by round.
struct CutRounds {
  using Loop = std::function<void(int count, const std::function<void(int)>& body)>;

  int done = 0;
  int stalled = 0;  ///< rounds in a row that hardly moved the bound
  double first_bound = -infinity;
  std::uint32_t idle_families = 0;  ///< a bit for each that gave no useful cut in its last round

  /// Separates the node's LP solution by all families, adds the best cuts, solves again and drops the cuts
  /// that are slack. Sets `worthwhile` to whether another round should follow.
  LpStatus run(Subproblem& node, const Loop& loop, bool& worthwhile);

  static auto fields(auto& self) {
    return std::tie(self.done, self.stalled, self.first_bound, self.idle_families);
  }
};

}  // namespace coppice::mip
