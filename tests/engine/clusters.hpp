#pragma once

#include "engine/schedule/simulation.hpp"
#include "tests/engine/problems.hpp"

namespace coppice::test {

/// Slices are short and latencies long, so that much is in flight at any moment.
inline VirtualCluster rough_cluster(Random& random) {
  VirtualCluster cluster;
  cluster.ranks = random.chance(0.3) ? random.between(9, 80) : random.between(1, 8);
  cluster.settings = {.threads = random.between(1, 3), .seed = random.bits()};
  cluster.most_latency = random.chance(0.5) ? 1e-4 : 3e-3;
  cluster.seconds_per_node = 2e-5;
  cluster.slice_nodes = static_cast<std::uint64_t>(random.between(5, 300));
  return cluster;
}

}  // namespace coppice::test
