#pragma once

#include "engine/base/memory_fence.hpp"
#include "jobs/mip/subproblem.hpp"

namespace coppice::mip {

/// Puts the node's bounds and basis back at the end of a scope.
class Excursion {
 public:
  explicit Excursion(Subproblem& node) : node_(node), mark_(node.domain().mark()) {
    node.lp().save_basis(basis_);
  }
  Excursion(const Excursion&) = delete;
  Excursion& operator=(const Excursion&) = delete;
  ~Excursion() {
    const MemoryFence lowered(false);
    node_.domain().undo(mark_);
    node_.lp().load_basis(basis_);
  }

 private:
  Subproblem& node_;
  Domain::Mark mark_;
  Bytes basis_;
};

}  // namespace coppice::mip
