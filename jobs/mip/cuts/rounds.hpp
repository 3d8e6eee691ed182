#pragma once

#include <cstdint>
#include <vector>

#include "jobs/mip/cuts/pool.hpp"
#include "jobs/mip/cuts/separators.hpp"
#include "jobs/mip/subproblem.hpp"

namespace coppice::mip {

/// The root's cutting planes, round by round.
struct CutRounds {
  /// A separator whose cuts were not chosen sits out some rounds, and more each time.
  struct Rest {
    int until = 0;
    int failures = 0;

    static auto fields(auto& self) { return std::tie(self.until, self.failures); }
  };

  int done = 0;
  int stalled = 0;  ///< rounds in a row that hardly moved the bound
  double first_bound = -infinity;
  std::vector<Rest> rests;  ///< by separator
  CutPool pool;

  /// Separates the node's LP solution, adds the best cuts, solves again and moves those that are slack to the
  /// pool. Sets `worthwhile` to whether another round should follow.
  LpStatus run(Subproblem& node, const Loop& loop, bool& worthwhile);
  /// Moves all of the LP's cuts to the pool.
  void withdraw(Subproblem& node) { withdraw(node, false); }

  static auto fields(auto& self) {
    return std::tie(self.done, self.stalled, self.first_bound, self.rests, self.pool);
  }

 private:
  void separate(Subproblem& node, const Loop& loop);
  int add_best(Subproblem& node);
  void withdraw(Subproblem& node, bool only_slack);
};

}  // namespace coppice::mip
