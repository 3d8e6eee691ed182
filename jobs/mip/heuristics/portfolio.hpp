#pragma once

#include <cstdint>
#include <vector>

#include "jobs/mip/heuristics/heuristics.hpp"

namespace coppice::mip {

/// Decides when a worker in the tree runs which heuristic. Together they may use a share of the work that
/// goes into nodes, which follows their record of success, and each has its part of that by its own record. A
/// neighbourhood grows when it turns out to hold nothing, and shrinks when it is too hard.
class Portfolio {
 public:
  Portfolio(Subproblem& node, const Pseudocosts& pseudocosts);

  /// Runs one if it is due. Returns whether it did; the node must then be solved again.
  bool run_if_due();
  /// What the heuristics have spent beside the node's LP, in its units.
  [[nodiscard]] std::int64_t other_work() const { return other_work_; }

  static auto fields(auto& self) {
    return std::tie(self.accounts_, self.credit_, self.credited_work_, self.work_in_lp_, self.other_work_,
                    self.promise_);
  }

 private:
  struct Account {
    Plugin plugin{};
    double weight = 1;
    bool needs_incumbent = false;
    double work = 0;
    int successes = 0;
    double open_share = 0;  ///< of the integers; 0 follows the first LP solution

    static auto fields(auto& self) {
      return std::tie(self.plugin, self.weight, self.needs_incumbent, self.work, self.successes,
                      self.open_share);
    }
  };

  Account* choose();

  Subproblem& node_;
  const Pseudocosts& pseudocosts_;
  std::vector<Account> accounts_;
  double credit_ = 0;
  std::int64_t credited_work_ = 0;
  std::int64_t work_in_lp_ = 0;  ///< of the heuristics
  std::int64_t other_work_ = 0;
  double promise_ = 0.5;  ///< the recent share of successes
};

}  // namespace coppice::mip
