#include "jobs/mip/solver.hpp"

#include <algorithm>

#include "jobs/mip/root.hpp"

namespace coppice::mip {
namespace {

bool is_tree(const SearchState& search) { return search.spec->kind == BranchAndCut::kind; }

}  // namespace

void Solver::add_searches(Catalog& catalog) {
  add_tree<RootSearch>(catalog);
  add_tree<BranchAndCut>(catalog);
}

SearchStart Solver::begin(Problem problem, const Knowledge& start) {
  problem.original.column_names = problem.original.row_names = {};
  return start_tree(RootSearch{std::move(problem)}, {}, -infinity, start);
}

Problem Solver::problem_of(const SearchState& search) {
  Problem problem;
  Decoder{search.spec->problem}(problem);  // both searches begin with it
  return problem;
}

std::optional<SearchStart> Solver::hear(const SearchState& finished) {
  knowledge_ = decode<Knowledge>(finished.findings.shared);
  if (is_tree(finished)) {
    unproved_ = decode<BranchAndCut::Result>(finished.findings.result);
    return {};
  }
  auto [root, statistics] = decode<RootResult>(finished.findings.result);
  root_statistics_ = std::move(statistics);
  if (!root) return {};
  objective_ = root->strengthened.objective;
  return start_tree(BranchAndCut{problem_of(finished), std::move(root->strengthened), root->basis},
                    {{}, root->basis, 0, false}, root->bound, std::exchange(knowledge_, {}));
}

Solver::Standing Solver::standing(const SearchState* open) const {
  Standing now{knowledge_, infinity, false, root_statistics_};
  BranchAndCut::Result unproved = unproved_;
  if (open != nullptr) {
    now.knowledge = decode<Knowledge>(open->findings.shared);
    if (is_tree(*open)) {
      unproved = decode<BranchAndCut::Result>(open->findings.result);
    } else {
      now.statistics = decode<RootResult>(open->findings.result).statistics;
    }
    now.bound = std::max(now.knowledge.root_bound, is_tree(*open) ? open->bound : -infinity);
  }
  now.statistics.merge(unproved.statistics);
  now.is_unsolved = unproved.unsolved < objective_.cutoff(now.knowledge.cost);
  if (now.is_unsolved) now.bound = std::min(now.bound, unproved.unsolved);
  now.bound = std::min({objective_.round_up(now.bound), unproved.within_gap, now.knowledge.cost});
  return now;
}

}  // namespace coppice::mip
