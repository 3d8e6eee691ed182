#pragma once

// What the sources of this folder share. Nothing outside it may include this header.

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>

#include "engine/relax/lp.hpp"

namespace coppice::coin {

inline double finite(double value) { return std::clamp(value, -COIN_DBL_MAX, COIN_DBL_MAX); }

/// Loads rows, bounds, integrality and the costs times `cost_scale`, without the offset, and silences Clp.
void load(ClpSimplex& clp, const Milp& model, double cost_scale);
/// A power of two that brings costs that are all tiny, or huge, into the range of Clp's tolerances.
double cost_scale(std::span<const double> costs);

void save_basis(const ClpSimplex& clp, Bytes& basis);
void load_basis(ClpSimplex& clp, ByteView basis);

/// Stops Clp between iterations. The interrupt must outlive the solver.
class StopHandler final : public ClpEventHandler {
 public:
  explicit StopHandler(const Interrupt& interrupt) : interrupt_(&interrupt) {}

  int event(Event which) override {
    return which == endOfIteration && *interrupt_ && (*interrupt_)() ? 0 : -1;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopHandler(*this); }

 private:
  const Interrupt* interrupt_;
};

}  // namespace coppice::coin
