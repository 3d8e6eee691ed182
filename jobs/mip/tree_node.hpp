#pragma once

#include <tuple>

#include "engine/base/codec.hpp"

namespace coppice::mip {

/// An open node of a tree of LPs. What propagation finds is not stored: whoever takes the node finds it
/// again.
struct TreeNode {
  Bytes path;  ///< the branchings from the root, about two bytes each
  Bytes basis;
  double distance = 0;  ///< of the last branching, see Branch
  bool has_ray = false;

  static auto fields(auto& self) { return std::tie(self.path, self.basis, self.distance, self.has_ray); }
};

}  // namespace coppice::mip
