#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/relax/lp.hpp"

namespace coppice {

struct SubMipLimits {
  double cutoff = infinity;
  int nodes = 0;
  std::int64_t work = 0;  ///< in the units of Lp::work()
};

struct SubMipOutcome {
  std::optional<std::vector<double>> solution;  ///< unchecked
  std::int64_t work = 0;
  bool exhausted = false;  ///< no limit stopped it
};

/// A short search by CbcModel, for heuristics: it proves nothing, and it ignores sets.
SubMipOutcome search_sub_mip(const Milp& model, const SubMipLimits& limits, const Interrupt& interrupt);

}  // namespace coppice
