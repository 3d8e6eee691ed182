#pragma once

#include <span>

#include "jobs/reliability/piece_plan.hpp"

namespace coppice::reliability {

/// All that a run has planned and found.
struct Campaign {
  Odds factor;       ///< of the reduced network, whose pieces are the plans for a value
  Chance terminals;  ///< the factor of the plans for the polynomial and the importance
  std::vector<PiecePlan> plans;

  static auto fields(auto& self) { return std::tie(self.factor, self.terminals, self.plans); }
};

/// The least and the greatest reliability that the findings allow.
std::pair<double, double> reliability_range(const Campaign& work);

io::Result make_answer(const Question& question, const Campaign& work, bool is_finished);

}  // namespace coppice::reliability
