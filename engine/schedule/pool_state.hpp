#pragma once

// What the pool keeps of each search and each worker. Only the pool's own files include it.

#include "engine/schedule/conductor.hpp"
#include "engine/schedule/pool.hpp"
#include "engine/schedule/shelf.hpp"
#include "engine/search/task_queue.hpp"

namespace coppice {

struct Pool::Entry {
  /// How far a solo search has come on this rank.
  enum class Solo : std::uint8_t { waits, runs, has_ended };

  SearchId id = 0;
  std::shared_ptr<const SearchSpec> spec;
  std::shared_ptr<Search> search;
  Charter charter;
  std::vector<std::unique_ptr<Explorer>> explorers;  ///< one per worker, made on first use
  TaskQueue tasks;
  std::optional<Shelf> shelf;          ///< of a layered search, whose tasks are only tickets for shards
  std::optional<Conductor> conductor;  ///< of a search in turns, whose queue holds only turns
  Solo solo = Solo::waits;
  double pruned_at = infinity;
  int running = 0;
  Effort effort;                    ///< committed
  std::optional<std::string> hold;  ///< set while it is held: the fault, if one was the cause
  bool is_collected = false;

  [[nodiscard]] bool has_outgoing() const {
    return (shelf && shelf->has_outgoing()) || (conductor && conductor->has_outgoing());
  }
  [[nodiscard]] bool is_drained() const { return running == 0 && (hold || tasks.empty()) && !has_outgoing(); }
  /// Whether other ranks wait for its shards.
  [[nodiscard]] bool is_in_lockstep() const { return shelf && !charter.is_solo; }
  [[nodiscard]] std::uint64_t nodes_left() const {
    return charter.nodes - std::min(charter.nodes, effort.nodes);
  }
};

struct alignas(64) Pool::Seat {
  Seat(const Attention& attention, ParallelLoop loop) : slice(attention, loop) {}

  /// Those of a turn do not count yet: a stop would take them back.
  [[nodiscard]] std::uint64_t nodes_under_way() const {
    return entry == nullptr || entry->conductor ? 0 : slice.nodes();
  }

  Slice slice;
  Entry* entry = nullptr;  ///< null while idle
  Task task;
  double since = 0;   ///< when it got the task
  double worked = 0;  ///< seconds, up to then
  bool commit_awaited = false;
  bool is_leaving = false;  ///< it was asked to make way for another search
  std::optional<Failure> failure;
};

}  // namespace coppice
