#include "engine/schedule/leader.hpp"

#include <algorithm>
#include <utility>

namespace coppice {
namespace {

using message::Command;

constexpr int ranks_streaming_at_once = 16;
constexpr std::size_t most_backlog = 16 * chunk_bytes;
constexpr double backlog_poll = 0.0005;
/// The pause between saves is at least this many times the last save's duration, which keeps them under 2%.
constexpr double pause_per_save = 50;
constexpr double retry_failed_save = 10;
constexpr int most_final_attempts = 3;
constexpr double pause_between_final_attempts = 0.15;

}  // namespace

Leader::Leader(Rank& rank, const Catalog& catalog, Lead lead, std::uint64_t node_limit)
    : rank_(rank), catalog_(catalog), lead_(std::move(lead)), node_limit_(node_limit) {}

double Leader::step(double now) {
  if (outcome_) return infinity;
  if (phase_ == Phase::starting) start(now);
  if (now >= lead_.time_limit) rank_.raise_alarm(Ending::time_limit);
  double next = rank_.step(now);
  const bool heard = hear_ended();
  if (live_.empty()) {
    outcome_ = Outcome{Ending::finished, {}, {lead_.plan->save(), {}, next_id_, closed_nodes_}, false};
    return infinity;
  }
  if (advance(now) || heard) return now;

  if (phase_ == Phase::dealing) next = std::min(next, now + backlog_poll);
  if (phase_ == Phase::resting) next = std::min({next, halted_ ? infinity : next_survey_, next_save_});
  return now < lead_.time_limit ? std::min(next, lead_.time_limit) : next;
}

void Leader::start(double now) {
  next_survey_ = now + lead_.progress_every;
  next_save_ = now + std::min(lead_.checkpoint_every, lead_.first_checkpoint_by);
  if (!lead_.checkpoint) {
    launch(lead_.plan->begin());
    begin_wave(Command::thaw, now);
    return;
  }
  const Snapshot snapshot = std::move(lead_.checkpoint->snapshot);
  lead_.plan->restore(snapshot.plan);
  next_id_ = snapshot.next_id;
  nodes_before_ = closed_nodes_ = snapshot.nodes;
  for (const SearchState& search : snapshot.searches) {
    open(search.id, {search.tag, search.spec}, search.findings);
    closed_nodes_ -= search.findings.nodes;
  }
  rank_.exchange().set_dealing(true);
  phase_ = Phase::dealing;
  save_began_ = now;
}

void Leader::open(SearchId id, Live live, const Findings& findings) {
  std::shared_ptr<Search> search = catalog_.make(*live.spec);
  search->absorb(findings);
  rank_.pool().open(id, live.spec, search);
  if (search->layering() != nullptr) rank_.exchange().enrol(id);
  live_.emplace(id, std::move(live));
}

void Leader::launch(std::vector<SearchStart> starts) {
  for (SearchStart& start : starts) {
    const SearchId id = next_id_++;
    open(id, {start.tag, std::make_shared<const SearchSpec>(std::move(start.spec))}, start.findings);
    rank_.pool().add(id, std::move(start.roots));
  }
}

bool Leader::hear_ended() {
  if (lead_.plan->needs_more_memory()) rank_.raise_alarm(Ending::memory_limit);
  if (saving_ || lead_.plan->needs_more_memory()) return false;
  const std::set<SearchId> ended = rank_.exchange().take_ended();
  for (const SearchId id : ended) {
    const Live live = std::move(live_.extract(id).mapped());
    const SearchState finished{id, live.tag, live.spec, rank_.pool().close(id), 0, infinity};
    closed_nodes_ += finished.findings.nodes;
    launch(lead_.plan->hear(finished));
  }
  return !ended.empty();
}

/// Takes one step, and returns whether there was one to take.
bool Leader::advance(double now) {
  switch (phase_) {
    case Phase::dealing: return deal(now);
    case Phase::resting: return rest(now);
    case Phase::streaming: return saving_ && stream(*saving_);
    default: break;
  }
  const std::optional<message::Echo> echo = std::exchange(rank_.inbox().echo, {});
  if (echo) end_wave(*echo, now);
  return echo.has_value();
}

/// Chunks go round the ranks, so a checkpoint may be larger than the memory of any one of them.
bool Leader::deal(double now) {
  if (rank_.transport().backlog() > most_backlog) return false;
  const std::optional<TaskChunk> chunk = lead_.checkpoint ? lead_.checkpoint->next_chunk() : std::nullopt;
  if (!chunk) {
    lead_.checkpoint.reset();
    save_to_time_ = true;  // a save will cost about what loading did
    rank_.exchange().set_dealing(false);
    for (const auto& [id, live] : live_) rank_.pool().add(id, {});  // tells of those with no task left
    begin_wave(Command::freeze, now);
  } else if (const int to = chunks_dealt_++ % rank_.transport().size();
             to == 0 ||
             rank_.pool().search(chunk->id).layering() != nullptr) {  // segments find their own way
    rank_.pool().add(chunk->id, unpack_tasks(chunk->tasks));
  } else {
    rank_.exchange().deal(to, chunk->id, unpack_tasks(chunk->tasks));
  }
  return true;
}

bool Leader::rest(double now) {
  if (std::exchange(save_to_time_, false)) {
    const double wanted =
        last_save_worked_ ? lead_.checkpoint_every : std::min(lead_.checkpoint_every, retry_failed_save);
    next_save_ = now + (halted_ ? pause_between_final_attempts
                                : std::max(wanted, pause_per_save * (now - save_began_)));
  }
  if (rank_.inbox().alarm && !halted_) {
    halted_ = true;
    begin_wave(Command::halt, now);
  } else if (now >= next_save_) {
    begin_wave(Command::flush, now);
  } else if (now >= next_survey_ && !halted_) {
    begin_wave(Command::survey, now);
  }
  return phase_ != Phase::resting;
}

void Leader::begin_wave(Command command, double now) {
  phase_ = Phase::in_wave;
  command_ = command;
  running_ |= command == Command::thaw;
  rank_.start_wave(command, now);
}

void Leader::end_wave(const message::Echo& echo, double now) {
  switch (command_) {
    case Command::survey:
      phase_ = Phase::resting;
      next_survey_ = now + lead_.progress_every;
      if (echo.nodes >= node_limit_) rank_.raise_alarm(Ending::node_limit);
      report_progress(echo, now);
      break;
    case Command::flush:
    case Command::halt: begin_wave(Command::freeze, now); break;
    case Command::freeze:
      if (echo.in_flight != 0) {
        begin_wave(Command::freeze, now);
      } else if (running_) {
        capture(now);
      } else {
        begin_wave(Command::thaw, now);
      }
      break;
    case Command::capture: begin_wave(Command::thaw, now); break;
    case Command::thaw: phase_ = saving_ ? Phase::streaming : Phase::resting; break;
  }
}

void Leader::report_progress(const message::Echo& echo, double now) {
  if (!lead_.on_progress) return;
  Progress progress{now, nodes_before_ + echo.nodes, echo.busy, echo.workers, {}};
  for (const auto& [id, open, bound] : echo.frontiers) {
    const auto live = live_.find(id);
    if (live == live_.end()) continue;
    progress.searches.push_back(
        {id, live->second.tag, live->second.spec, rank_.pool().search(id).findings(), open, bound});
  }
  lead_.on_progress(progress);
}

void Leader::capture(double now) {
  save_began_ = now;
  begin_wave(Command::capture, now);
  Saving& saving = saving_.emplace(Saving{{lead_.plan->save(), {}, next_id_, closed_nodes_}, {}, {}, 0, 0});
  for (const CapturedSearch& captured : rank_.captured()) {
    const SearchId id = captured.frontier.id;
    const Live& live = live_.at(id);
    saving.snapshot.searches.push_back({id, live.tag, live.spec, {}, 0, infinity});
    saving.searches.emplace(id, captured.search);
  }
}

bool Leader::stream(Saving& saving) {
  const int ranks = rank_.transport().size();
  // When the sitting is to end, its last save should not have to wait for this one.
  const message::Pull pull{.discard = !halted_ && rank_.inbox().alarm.has_value()};
  if (saving.ranks_asked == 0) lead_.sink->begin();
  while (saving.ranks_asked < std::min(ranks, saving.ranks_done + ranks_streaming_at_once)) {
    rank_.pull(saving.ranks_asked++, pull);
  }
  auto& pieces = rank_.inbox().pieces;
  if (pieces.empty()) return false;
  auto [from, piece] = std::move(pieces.front());
  pieces.pop_front();
  if (!piece.last) rank_.pull(from, pull);
  if (!piece.tasks.empty()) lead_.sink->add({piece.id, std::move(piece.tasks)});
  for (const message::Share& share : piece.shares) saving.add(share);
  if (!piece.last || ++saving.ranks_done < ranks) return true;
  if (!pull.discard) end_save(std::move(saving.snapshot));
  saving_.reset();
  phase_ = Phase::resting;
  return true;
}

void Leader::Saving::add(const message::Share& share) {
  const SearchId id = share.frontier.id;
  SearchState& state = *std::ranges::lower_bound(snapshot.searches, id, {}, &SearchState::id);
  state.findings =
      begun.insert(id).second ? share.findings : searches.at(id)->combine(state.findings, share.findings);
  state.open += share.frontier.open;
  state.bound = std::min(state.bound, share.frontier.bound);
  snapshot.nodes += share.findings.nodes;
}

void Leader::end_save(Snapshot snapshot) {
  last_save_worked_ = lead_.sink->commit(snapshot);
  save_to_time_ = true;
  if (halted_ && (last_save_worked_ || ++final_attempts_ == most_final_attempts)) {
    const message::Alarm alarm = rank_.inbox().alarm.value_or(message::Alarm{});
    outcome_ = Outcome{alarm.ending, alarm.cause, std::move(snapshot), last_save_worked_};
  }
}

}  // namespace coppice
