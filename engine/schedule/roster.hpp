#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/schedule/run.hpp"

namespace coppice {

/// A plan of many independent jobs, which come into the pool as others leave it. A job may leave unfinished:
/// its searches are then held, so that no worker takes their tasks, and collected from all ranks.
///
/// The searches' tags must be distinct. A search holds itself when it has used up its nodes or a worker
/// throws, and the others go on.
class Roster : public Plan {
 public:
  /// Called ahead of the other members, with the scheduler's clock.
  virtual void set_time(double now) = 0;
  /// Whether no job is left to admit.
  [[nodiscard]] virtual bool is_exhausted() const = 0;
  /// While true there is a job for every worker, so no search is shared among workers.
  [[nodiscard]] virtual bool is_crowded() const = 0;

  /// Takes in one job if there is room, and returns its searches, which may be none.
  virtual std::optional<std::vector<SearchStart>> admit(bool may_deal) = 0;
  /// Whether the next job has so many tasks that they are to be dealt to the ranks. It comes in only when
  /// admit() may deal, and next_chunk() then gives its tasks.
  [[nodiscard]] virtual bool wants_to_deal() const = 0;
  virtual std::optional<TaskChunk> next_chunk() = 0;

  /// Shows it all open searches, several times a second.
  virtual void meter(std::span<const SearchState> open) = 0;
  /// The tags of the searches to hold.
  virtual std::vector<std::uint64_t> take_recalls() = 0;
  /// `fault` is what a worker threw, if that was the cause.
  virtual void note_held(std::uint64_t tag, const std::string& fault) = 0;
  /// A held search is stowed in place of being heard: first its tasks, and then itself.
  virtual void stow(const TaskChunk& chunk) = 0;
  virtual void stow(const SearchState& search) = 0;
};

}  // namespace coppice
