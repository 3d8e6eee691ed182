#pragma once

#include <optional>
#include <span>

#include "engine/search/plan.hpp"
#include "jobs/mip/branch_and_cut.hpp"

namespace coppice::mip {

/// One solve as a part of a plan: the root search, and then the tree if the root left anything open.
class Solver {
 public:
  /// As a minimisation.
  struct Standing {
    Knowledge knowledge;
    double bound = infinity;
    bool is_unsolved = false;  ///< nodes that matter were given up, because their LPs failed
    Statistics statistics{};
  };

  static void add_searches(Catalog& catalog);

  /// The model's names are dropped. `start` is a solution that has passed certify(), if one is known.
  static SearchStart begin(Problem problem, const Knowledge& start);
  static Problem problem_of(const SearchState& search);
  /// The next search, unless the solve has ended.
  std::optional<SearchStart> hear(const SearchState& finished);
  /// `open` is this solve's search, or null once it has ended.
  [[nodiscard]] Standing standing(const SearchState* open) const;

  static auto fields(auto& self) {
    return std::tie(self.objective_, self.knowledge_, self.unproved_, self.root_statistics_);
  }

 private:
  Objective objective_;
  Knowledge knowledge_;  ///< while a search is open, that search has it
  BranchAndCut::Result unproved_;
  Statistics root_statistics_;
};

/// For a result in which Standing::is_unsolved left something open.
inline constexpr auto unsolved_note = "some LPs were too ill-conditioned to solve; rescale the model";

}  // namespace coppice::mip
