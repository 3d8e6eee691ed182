#include "engine/schedule/leader.hpp"

#include <algorithm>
#include <utility>

#include "engine/base/memory_fence.hpp"

namespace coppice {
namespace {

using message::Command;

constexpr int ranks_streaming_at_once = 16;
constexpr std::size_t most_backlog = 16 * chunk_bytes;
constexpr std::uint64_t chunks_worth_giving_up = 16;
constexpr double backlog_poll = 0.0005;
/// The pause between saves is at least this many times the last save's duration, which keeps them under 2%.
constexpr double pause_per_save = 50;
/// A survey copies the findings. Large ones are surveyed less often.
constexpr double survey_pause_per_byte = 1e-8;
constexpr double retry_failed_save = 10;
constexpr int most_final_attempts = 3;
constexpr double pause_between_final_attempts = 0.15;
/// In a crowd a job has one worker, so its tasks are dealt to a further rank only when one has this many.
constexpr int chunks_per_rank_in_crowd = 128;
/// Seconds of work after which a solo search is worth spreading over all ranks, once the crowd has gone.
constexpr double longest_solo = 0.5;

std::vector<std::vector<double>> by_rank(const std::vector<message::Worked>& worked) {
  std::vector<std::vector<double>> ranks(worked.size());
  for (const auto& [rank, seconds] : worked) ranks.at(rank) = seconds;
  return ranks;
}

}  // namespace

Leader::Leader(Rank& rank, const Catalog& catalog, Lead lead, std::uint64_t node_limit)
    : rank_(rank), catalog_(catalog), lead_(std::move(lead)), node_limit_(node_limit) {}

double Leader::step(double now) {
  if (outcome_) return infinity;
  if (lead_.roster != nullptr) lead_.roster->set_time(now);
  if (phase_ == Phase::starting) start(now);
  if (now >= lead_.time_limit) rank_.raise_alarm(Ending::time_limit);
  double next = rank_.step(now);
  bool acted = hear_ended();
  if (lead_.roster != nullptr) acted |= serve_roster(*lead_.roster, now);
  if (advance(now) || acted) return now;

  if (phase_ == Phase::dealing) next = std::min(next, now + backlog_poll);
  if (phase_ == Phase::resting) next = std::min({next, halted_ ? infinity : next_survey_, next_save_});
  return now < lead_.time_limit ? std::min(next, lead_.time_limit) : next;
}

void Leader::start(double now) {
  const MemoryFence fence(lead_.roster == nullptr);  // no work can be lost yet
  next_survey_ = now + lead_.progress_every;
  next_save_ = now + std::min(lead_.checkpoint_every, lead_.first_checkpoint_by);
  if (!lead_.checkpoint) {
    crowded_ = lead_.roster != nullptr && lead_.roster->is_crowded();
    launch(lead_.plan->begin());
    begin_wave(Command::thaw, now);
    return;
  }
  const Snapshot& snapshot = loaded_.emplace(std::move(lead_.checkpoint->snapshot));
  lead_.plan->restore(snapshot.plan);
  next_id_ = snapshot.next_id;
  nodes_before_ = closed_nodes_ = snapshot.nodes;
  for (const SearchState& search : snapshot.searches) {
    open(search.id, {search.tag, search.spec}, search.findings, Slice::unlimited);
    closed_nodes_ -= search.findings.nodes;
  }
  rank_.exchange().set_dealing(true);
  phase_ = Phase::dealing;
  save_began_ = now;
  save_to_time_ = true;  // a save will cost about what loading does
}

void Leader::open(SearchId id, Live live, const Findings& findings, std::uint64_t most_nodes) {
  std::shared_ptr<Search> search = catalog_.make(*live.spec);
  search->absorb(findings);
  const bool is_layered = search->layering() != nullptr;
  live.is_solo = is_layered && (rank_.transport().size() == 1 || (crowded_ && phase_ != Phase::dealing));
  rank_.pool().open(id, live.spec, search, {lead_.roster != nullptr, live.is_solo, most_nodes});
  if (is_layered && !live.is_solo) rank_.exchange().enrol(id);
  if (lead_.roster != nullptr) ids_[live.tag] = id;
  state_bytes_ += live.spec->problem.size();
  live_.emplace(id, std::move(live));
}

void Leader::launch(std::vector<SearchStart> starts) {
  for (SearchStart& start : starts) {
    const SearchId id = next_id_++;
    open(id, {start.tag, std::make_shared<const SearchSpec>(std::move(start.spec))}, start.findings,
         start.most_nodes);
    rank_.pool().add(id, std::move(start.roots));
    if (live_.at(id).is_solo) rank_.pool().begin_layer(id);
  }
}

bool Leader::is_finished() const {
  return live_.empty() && (lead_.roster == nullptr || lead_.roster->is_exhausted());
}

bool Leader::hear_ended() {
  const std::optional<Ending> obstacle = lead_.plan->obstacle();
  if (obstacle) rank_.raise_alarm(*obstacle);
  if (plan_must_wait() || phase_ == Phase::dealing || obstacle) return false;
  const std::set<SearchId> ended = rank_.exchange().take_ended();
  for (const SearchId id : ended) {
    auto [findings, effort] = rank_.pool().close(id);
    const auto live = live_.extract(id);
    if (!live) continue;  // it was collected
    ids_.erase(live.mapped().tag);
    state_bytes_ -= std::min(state_bytes_, live.mapped().spec->problem.size());
    closed_nodes_ += findings.nodes;
    launch(lead_.plan->hear(
        {id, live.mapped().tag, live.mapped().spec, std::move(findings), 0, infinity, effort}));
  }
  return !ended.empty();
}

/// Admits one job at most, so that messages are answered in between.
bool Leader::serve_roster(Roster& roster, double now) {
  if (plan_must_wait() || phase_ == Phase::dealing) return false;
  Exchange& exchange = rank_.exchange();
  for (const SearchId id : exchange.take_held()) {
    if (live_.contains(id)) roster.note_held(live_.at(id).tag, rank_.pool().hold_of(id).value_or(""));
  }
  const std::vector<std::uint64_t> recalls = roster.take_recalls();
  for (const std::uint64_t tag : recalls) {
    if (ids_.contains(tag)) exchange.hold(ids_.at(tag));
  }
  for (const SearchId id : exchange.take_resting()) {
    if (live_.contains(id)) resting_.insert(id);
  }
  if (roster.is_crowded() != crowded_) {
    rank_.pool().set_crowded(crowded_ = !crowded_);
    next_survey_ = now;  // its wave tells the other ranks
  }
  std::optional<std::vector<SearchStart>> starts = rank_.inbox().alarm ? std::nullopt : roster.admit(false);
  if (starts) launch(std::move(*starts));
  return starts || !recalls.empty();
}

void Leader::begin_dealing(Roster& roster) {
  phase_ = Phase::dealing;
  rank_.exchange().set_dealing(true);
  while (roster.wants_to_deal()) launch(roster.admit(true).value_or(std::vector<SearchStart>()));
  lead_.checkpoint = {{}, [this, &roster] {
                        std::optional<TaskChunk> chunk = roster.next_chunk();
                        if (chunk) chunk->id = ids_.at(chunk->tag);
                        return chunk;
                      }};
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

/// A sitting that must end while it still loads a large checkpoint has nothing to add to it.
bool Leader::gives_up_loading() {
  const std::optional<message::Alarm>& alarm = rank_.inbox().alarm;
  if (!alarm || alarm->ending == Ending::node_limit || !loaded_ || chunks_dealt_ < chunks_worth_giving_up)
    return false;
  outcome_ = Outcome{alarm->ending, alarm->cause, std::move(*loaded_), true};
  return true;
}

/// Chunks go round the ranks, so a checkpoint may be larger than the memory of any one of them.
bool Leader::deal(double now) {
  if (gives_up_loading()) return true;
  if (rank_.transport().backlog() > most_backlog) return false;
  const std::optional<TaskChunk> chunk = lead_.checkpoint ? lead_.checkpoint->next_chunk() : std::nullopt;
  if (!chunk) {
    lead_.checkpoint.reset();
    loaded_.reset();
    rank_.exchange().set_dealing(false);
    for (const auto& [id, live] : live_) {
      // Either call tells of a search with no task left. A roster has begun its solo searches already.
      if (live.is_solo && lead_.roster == nullptr) {
        rank_.pool().begin_layer(id);
      } else {
        rank_.pool().add(id, std::vector<Task>());
      }
    }
    errand_ = Errand::thaw;
    begin_wave(Command::freeze, now);
    return true;
  }
  const auto ranks = static_cast<std::uint64_t>(rank_.transport().size());
  const std::uint64_t turn = chunks_dealt_++;
  const auto to = static_cast<int>((crowded_ ? chunk->id + turn / chunks_per_rank_in_crowd : turn) % ranks);
  // Segments find their own way, and a search in turns has its home here.
  if (to == 0 || live_.at(chunk->id).spec->shape != Shape::tree) {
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
  if (is_finished()) {
    begin_wave(Command::conclude, now);
  } else if (rank_.inbox().alarm && !halted_) {
    halted_ = true;
    begin_wave(Command::halt, now);
  } else if (now >= next_save_) {
    begin_wave(Command::flush, now);
  } else if (halted_) {
    return false;
  } else if (now >= next_survey_) {
    begin_wave(Command::survey, now);
  } else if (!resting_.empty()) {
    capture(Command::collect, now);
  } else if (lead_.roster != nullptr && lead_.roster->wants_to_deal()) {
    errand_ = Errand::deal;
    begin_wave(Command::freeze, now);
  }
  return phase_ != Phase::resting;
}

void Leader::begin_wave(Command command, double now, std::vector<SearchId> held) {
  phase_ = Phase::in_wave;
  command_ = command;
  rank_.start_wave({command, crowded_, std::move(held)}, now);
}

void Leader::end_wave(const message::Echo& echo, double now) {
  switch (command_) {
    case Command::survey:
      phase_ = Phase::resting;
      if (echo.nodes >= node_limit_) rank_.raise_alarm(Ending::node_limit);
      report_progress(echo, now);
      next_survey_ =
          now + std::max(lead_.progress_every, survey_pause_per_byte * static_cast<double>(state_bytes_));
      break;
    case Command::flush:
    case Command::halt:
      errand_ = Errand::save;
      begin_wave(Command::freeze, now);
      break;
    case Command::freeze:
      if (echo.in_flight != 0) {
        begin_wave(Command::freeze, now);
      } else if (is_finished()) {
        begin_wave(Command::conclude, now);
      } else if (errand_ == Errand::save) {
        capture(Command::capture, now);
      } else if (errand_ == Errand::deal) {
        begin_dealing(*lead_.roster);
      } else {
        begin_wave(Command::thaw, now);
      }
      break;
    case Command::capture:
      if (saving_) saving_->snapshot.worked = by_rank(echo.worked);
      begin_wave(Command::thaw, now);
      break;
    case Command::collect:
    case Command::thaw: phase_ = saving_ ? Phase::streaming : Phase::resting; break;
    case Command::conclude:
      outcome_ = {Ending::finished,
                  {},
                  {lead_.plan->save(), {}, next_id_, closed_nodes_, by_rank(echo.worked)},
                  false};
  }
}

void Leader::report_progress(const message::Echo& echo, double now) {
  if (!lead_.on_progress && lead_.roster == nullptr) return;
  Progress progress{now, nodes_before_ + echo.nodes, echo.busy, echo.workers, {}};
  state_bytes_ = 0;
  for (const auto& [id, open, bound, effort, result_bytes] : echo.frontiers) {
    const auto live = live_.find(id);
    if (live == live_.end()) continue;
    progress.searches.push_back(
        {id, live->second.tag, live->second.spec, rank_.pool().search(id).findings(), open, bound, effort});
    const Findings& findings = progress.searches.back().findings;
    state_bytes_ += live->second.spec->problem.size() + findings.shared.size() +
                    std::max<std::size_t>(findings.result.size(), result_bytes);
    if (live->second.is_solo && !crowded_ && rank_.transport().size() > 1 && effort.seconds > longest_solo)
      rank_.exchange().hold(id);
  }
  if (lead_.roster != nullptr) lead_.roster->meter(progress.searches);
  if (lead_.on_progress) lead_.on_progress(progress);
}

void Leader::capture(Command command, double now) {
  Saving& saving = saving_.emplace(Saving{command == Command::collect, {}, {}, {}, 0, 0});
  if (saving.is_collection) {
    begin_wave(command, now, {resting_.begin(), resting_.end()});
    resting_.clear();
  } else {
    save_began_ = now;
    begin_wave(command, now);
    saving.snapshot = {lead_.plan->save(), {}, next_id_, closed_nodes_};
  }
  for (const CapturedSearch& captured : rank_.captured()) {
    const SearchId id = captured.frontier.id;
    const Live& live = live_.at(id);
    saving.snapshot.searches.push_back({id, live.tag, live.spec, {}, 0, infinity});
    saving.searches.emplace(id, captured.search);
    if (!saving.is_collection) continue;
    ids_.erase(live.tag);
    live_.erase(id);
  }
}

bool Leader::stream(Saving& saving) {
  const int ranks = rank_.transport().size();
  // When the sitting is to end, its last save should not have to wait for this one.
  const message::Pull pull{.discard = !halted_ && !saving.is_collection && rank_.inbox().alarm.has_value()};
  if (saving.ranks_asked == 0 && !saving.is_collection) lead_.sink->begin();
  while (saving.ranks_asked < std::min(ranks, saving.ranks_done + ranks_streaming_at_once)) {
    rank_.pull(saving.ranks_asked++, pull);
  }
  auto& pieces = rank_.inbox().pieces;
  if (pieces.empty()) return false;
  auto [from, piece] = std::move(pieces.front());
  pieces.pop_front();
  if (!piece.last) rank_.pull(from, pull);
  if (!piece.tasks.empty()) {
    const TaskChunk chunk{piece.id, std::move(piece.tasks), saving.state_of(piece.id).tag};
    saving.is_collection ? lead_.roster->stow(chunk) : lead_.sink->add(chunk);
  }
  for (message::Share& share : piece.shares) saving.add(std::move(share));
  if (!piece.last || ++saving.ranks_done < ranks) return true;
  if (saving.is_collection) {
    end_collection(saving.snapshot);
  } else if (!pull.discard) {
    end_save(std::move(saving.snapshot));
  }
  saving_.reset();
  phase_ = Phase::resting;
  return true;
}

void Leader::end_collection(const Snapshot& collected) {
  for (const SearchState& search : collected.searches) {
    rank_.exchange().release(search.id);
    lead_.roster->stow(search);
  }
}

SearchState& Leader::Saving::state_of(SearchId id) {
  return *std::ranges::lower_bound(snapshot.searches, id, {}, &SearchState::id);
}

void Leader::Saving::add(message::Share share) {
  const SearchId id = share.frontier.id;
  SearchState& state = state_of(id);
  snapshot.nodes += share.findings.nodes;
  state.findings = begun.insert(id).second ? std::move(share.findings)
                                           : searches.at(id)->combine(state.findings, share.findings);
  state.open += share.frontier.open;
  state.effort += share.frontier.effort;
  state.bound = std::min(state.bound, share.frontier.bound);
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
