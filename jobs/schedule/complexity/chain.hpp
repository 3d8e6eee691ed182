#pragma once

#include <optional>
#include <vector>

#include "jobs/schedule/complexity/problem.hpp"

namespace coppice::schedule {

struct Step {
  Problem to;
  char part = 0;  ///< of Theorem 2; 0 for a special case that it does not list
};

/// The elementary reductions that lead from one problem to another that is no easier. Each changes one thing.
std::optional<std::vector<Step>> chain_between(const Problem& from, const Problem& to);

/// Whether the chain of a classification is unbroken, takes only steps that Theorem 2 allows, and joins the
/// problem to a known result.
std::optional<std::string> find_fault(const Problem& problem, const io::Result& result);

}  // namespace coppice::schedule
