#pragma once

#include "jobs/tsp/cuts/relaxation.hpp"

namespace coppice::tsp {

struct Pricing {
  bool is_complete = false;  ///< it was not interrupted
  double bound = -infinity;  ///< for the subproblem with all of its edges; infinity if that is infeasible
  int added = 0;
};

/// After a verdict of the LP, whose basis the node has: prices the edges that are no columns, and makes the
/// most promising ones columns. After an optimum it also retires dear columns, and eliminates and fixes the
/// edges whose reduced cost reaches the cutoff.
Pricing price(const Graph& graph, const Relaxation& relaxation, bool is_optimal, double cutoff,
              const Interrupt& interrupt, Subproblem& node);

}  // namespace coppice::tsp
