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
  enum class Stage : std::uint8_t {
    formulate,
    presolve,
    first_solutions,
    cuts,
    last_solutions,
    pseudocosts,
    done
  };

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

struct RootResult {
  std::optional<RootState> open;  ///< none if nothing better than the incumbent is left
  Statistics statistics;

  void merge(const RootResult& other) {
    statistics.merge(other.statistics);
    if (other.open) open = other.open;
  }
  static auto fields(auto& self) { return std::tie(self.open, self.statistics); }
};

/// The first search of a solve: a chain of single tasks that presolves, cuts and looks for solutions, and
/// starts over when many columns have become fixed. For a list it looks for none, and keeps every choice of
/// the integers that can beat the cost that it was given.
template <bool IsForList>
struct BasicRoot {
  static constexpr auto kind = IsForList ? "mip.listing-root/1" : "mip.root/1";
  static constexpr bool is_for_list = IsForList;
  static constexpr Order order = Order::best_first;
  static constexpr std::uint64_t grain = 1;
  using Node = RootState;
  using Shared = Knowledge;
  using Result = RootResult;

  struct Worker {
    explicit Worker(const BasicRoot& search) : problem(search.problem) {}
    void explore(const RootState& state, TreeContext<BasicRoot>& context) const;

    const Problem& problem;
  };

  Problem problem;

  /// Each turn builds the LP anew, and nobody waits for the root's turns to end.
  [[nodiscard]] static double setup_work() { return 4e7; }
  static auto fields(auto& self) { return std::tie(self.problem); }
};

using RootSearch = BasicRoot<false>;
using ListingRoot = BasicRoot<true>;

}  // namespace coppice::mip
