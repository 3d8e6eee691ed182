#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/search/tree.hpp"
#include "jobs/mip/cuts/rounds.hpp"
#include "jobs/mip/knowledge.hpp"
#include "jobs/mip/problem.hpp"

namespace coppice::mip {

/// All that the root has done so far. A snapshot can fall between any two of its steps.
struct RootState {
  enum class Stage : std::uint8_t { formulate, presolve, first_solutions, cuts, last_solutions, done };

  Stage stage = Stage::formulate;
  int restarts = 0;
  Strengthened strengthened;
  CutRounds cuts;
  Bytes basis;
  double bound = -infinity;

  static auto fields(auto& self) {
    return std::tie(self.stage, self.restarts, self.strengthened, self.cuts, self.basis, self.bound);
  }
};

/// The first search of a solve: a chain of single tasks that presolves, cuts and looks for solutions, and
/// starts over when many columns have become fixed.
struct RootSearch {
  static constexpr auto kind = "mip.root/1";
  static constexpr Order order = Order::best_first;
  static constexpr std::uint64_t grain = 1;
  using Node = RootState;
  using Shared = Knowledge;

  struct Result {
    std::optional<RootState> open;  ///< none if nothing better than the incumbent is left

    void merge(const Result& other) {
      if (other.open) open = other.open;
    }
    static auto fields(auto& self) { return std::tie(self.open); }
  };

  struct Worker {
    explicit Worker(const RootSearch& search) : problem(search.problem) {}
    void explore(const RootState& state, TreeContext<RootSearch>& context) const;

    const Problem& problem;
  };

  Problem problem;

  static auto fields(auto& self) { return std::tie(self.problem); }
};

}  // namespace coppice::mip
