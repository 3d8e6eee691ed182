#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "engine/search/search.hpp"
#include "engine/search/task.hpp"

namespace coppice {

enum class Ending : std::uint8_t {
  finished,
  time_limit,
  node_limit,
  memory_limit,
  signal,
  failure,
  question
};

/// Unique over all sittings of a run.
using SearchId = std::uint64_t;

struct SearchStart {
  std::uint64_t tag = 0;  ///< the plan's own label; it comes back in SearchState
  SearchSpec spec;
  Findings findings;  ///< what is known beforehand, such as an incumbent
  std::vector<Task> roots;
  std::uint64_t most_nodes = Slice::unlimited;  ///< only a Roster's searches can be limited
};

/// What a search has taken since it came into the pool.
struct Effort {
  std::uint64_t nodes = 0;
  double seconds = 0;       ///< summed over the workers
  std::uint64_t bytes = 0;  ///< of its open tasks

  void operator+=(const Effort& more) {
    nodes += more.nodes;
    seconds += more.seconds;
    bytes += more.bytes;
  }
  static auto fields(auto& self) { return std::tie(self.nodes, self.seconds, self.bytes); }
};

/// A search over all ranks, without its open tasks.
struct SearchState {
  SearchId id = 0;
  std::uint64_t tag = 0;
  std::shared_ptr<const SearchSpec> spec;
  Findings findings;
  std::uint64_t open = 0;   ///< tasks
  double bound = infinity;  ///< the least bound of an open task
  Effort effort{};
};

/// A state machine that starts searches and hears their results. The run ends when no search is left.
///
/// It lives on the thread that steers rank 0, so its steps must be brief: real work belongs in a search.
class Plan {
 public:
  virtual ~Plan() = default;
  /// Called once in a run's life, not in each sitting.
  virtual std::vector<SearchStart> begin() = 0;
  virtual std::vector<SearchStart> hear(const SearchState& finished) = 0;
  /// Why the plan can do no more in this sitting: it lacks memory, or the answer to a question. The run is
  /// then saved and stops, and the searches that are open, if only an empty one, are heard in the next
  /// sitting.
  [[nodiscard]] virtual std::optional<Ending> obstacle() const { return {}; }
  /// What a snapshot keeps of the plan.
  [[nodiscard]] virtual Bytes save() const = 0;
  virtual void restore(ByteView saved) = 0;
};

}  // namespace coppice
