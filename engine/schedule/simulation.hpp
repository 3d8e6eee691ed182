#pragma once

#include <cstdint>

#include "engine/schedule/run.hpp"

namespace coppice {

/// A cluster that exists only in virtual time. Times are seconds.
struct VirtualCluster {
  int ranks = 2;
  RankSettings settings;  ///< its seed also fixes the delays
  double least_latency = 5e-6;
  double most_latency = 200e-6;
  double bytes_per_second = infinity;  ///< that leave one rank
  double seconds_per_message = 0;      ///< of the steering thread that receives it
  double busy_nap = 0;                 ///< while all its workers are busy, a rank looks for messages so often
  double seconds_per_node = 1e-6;
  /// A simulated worker cannot be interrupted, so it hands over after this many nodes.
  std::uint64_t slice_nodes = 1000;
  /// Every rank dies at this time without a word, as under SIGKILL.
  double kill_at = infinity;
};

struct Simulated {
  std::optional<Outcome> outcome;  ///< none if it was killed
  double seconds = 0;
  double efficiency = 0;            ///< the share of the workers' time that went into nodes
  std::uint64_t most_messages = 0;  ///< received by one rank
  double longest_freeze = 0;        ///< in which a snapshot kept some rank from stealing
};

/// Runs the real pool, protocol and searches for all ranks on the calling thread. The same arguments give
/// the same run. Throws if the protocol stalls.
Simulated simulate(const VirtualCluster& cluster, const Catalog& catalog, Lead lead);

}  // namespace coppice
