#include "engine/schedule/rank.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace coppice {
namespace {

using message::Command;

constexpr int fan_out = 8;
/// Seconds that a snapshot waits for a worker. The task of one that is later is saved as it was taken.
constexpr double commit_grace = 0.3;

int parent_of(int rank) { return (rank - 1) / fan_out; }

void merge_frontiers(std::vector<Frontier>& sum, const std::vector<Frontier>& more) {
  for (const Frontier& frontier : more) {
    const auto at = std::ranges::lower_bound(sum, frontier.id, {}, &Frontier::id);
    if (at == sum.end() || at->id != frontier.id) {
      sum.insert(at, frontier);
    } else {
      at->open += frontier.open;
      at->effort += frontier.effort;
      at->result_bytes += frontier.result_bytes;
      at->bound = std::min(at->bound, frontier.bound);
    }
  }
}

void add(message::Echo& sum, const message::Echo& more) {
  sum.in_flight += more.in_flight;
  sum.nodes += more.nodes;
  sum.busy += more.busy;
  sum.workers += more.workers;
  merge_frontiers(sum.frontiers, more.frontiers);
  sum.worked.insert(sum.worked.end(), more.worked.begin(), more.worked.end());
}

}  // namespace

Rank::Rank(Transport& transport, Pool& pool, const Catalog& catalog, std::uint64_t seed)
    : transport_(transport), pool_(pool), exchange_(transport, pool, catalog, seed) {}

double Rank::step(double now) {
  while (const std::optional<Envelope> envelope = transport_.receive()) {
    ++messages_received_;
    message::Any any = message::parse(envelope->bytes);
    std::visit(
        [&](auto& body) {
          if constexpr (requires { exchange_.handle(0, body, now); }) {
            exchange_.handle(envelope->from, body, now);
          } else {
            handle(envelope->from, body, now);
          }
        },
        any);
  }
  if (std::optional<Pool::Failure> failure = pool_.failure())
    raise_alarm(failure->is_of_memory ? Ending::memory_limit : Ending::failure, std::move(failure->cause));
  if (pool_.reached_node_limit()) raise_alarm(Ending::node_limit);
  const double next = exchange_.step(now);
  return std::min(next, answer_wave(now));
}

void Rank::raise_alarm(Ending ending, std::string cause) {
  if (std::exchange(alarmed_, true)) return;
  message::Alarm alarm{ending, std::move(cause)};
  if (transport_.rank() == 0) {
    inbox_.alarm = std::move(alarm);
  } else {
    message::send(transport_, parent_of(transport_.rank()), std::move(alarm));
  }
}

void Rank::handle(int /*from*/, const message::Alarm& alarm, double /*now*/) {
  raise_alarm(alarm.ending, alarm.cause);
}

void Rank::start_wave(const message::Wave& wave, double now) {
  wave_ = ActiveWave{wave.command, 0, exchange_.requests(), now + commit_grace, {}};
  const int first_child = transport_.rank() * fan_out + 1;
  for (int child = first_child; child < std::min(first_child + fan_out, transport_.size()); ++child) {
    message::send(transport_, child, wave);
    ++wave_->echoes_due;
  }
  pool_.set_crowded(wave.crowded);
  switch (wave.command) {
    case Command::survey:
    case Command::conclude: break;
    case Command::flush: pool_.flush(); break;
    case Command::halt: pool_.halt(); break;
    case Command::freeze: exchange_.set_frozen(true); break;
    case Command::capture: std::ranges::move(pool_.capture(), std::back_inserter(captured_)); break;
    case Command::collect: std::ranges::move(pool_.collect(wave.held), std::back_inserter(captured_)); break;
    case Command::thaw: exchange_.set_frozen(false); break;
  }
}

void Rank::handle(int /*from*/, const message::Wave& wave, double now) { start_wave(wave, now); }

void Rank::handle(int /*from*/, const message::Echo& echo, double /*now*/) {
  if (!wave_) throw DecodeError();
  add(wave_->sum, echo);
  --wave_->echoes_due;
}

// A survey's bound covers tasks in flight too. One that was lent after the lender's last echo is in
// take_lent(). One that was lent earlier was asked for before this wave began, and the thief holds its echo
// back until that request is answered.
double Rank::answer_wave(double now) {
  if (!wave_ || wave_->echoes_due > 0 || exchange_.answers() < wave_->requests) return infinity;
  const bool awaits_workers = wave_->command == Command::flush || wave_->command == Command::halt;
  if (awaits_workers && !pool_.flushed() && now < wave_->deadline) return wave_->deadline;

  message::Echo echo = std::move(wave_->sum);
  echo.in_flight += exchange_.in_flight();
  if (wave_->command == Command::survey) {
    Pool::Load load = pool_.load();
    add(echo, {0, load.nodes, load.busy, pool_.workers(), std::move(load.frontiers)});
    merge_frontiers(echo.frontiers, exchange_.take_lent());
  }
  if (wave_->command == Command::capture || wave_->command == Command::conclude)
    echo.worked.push_back({transport_.rank(), pool_.seconds_worked()});
  wave_.reset();
  if (transport_.rank() == 0) {
    inbox_.echo = std::move(echo);
  } else {
    message::send(transport_, parent_of(transport_.rank()), std::move(echo));
  }
  return infinity;
}

void Rank::pull(int rank, const message::Pull& pull) {
  if (rank == transport_.rank()) {
    inbox_.pieces.emplace_back(rank, next_piece(pull));
  } else {
    message::send(transport_, rank, pull);
  }
}

void Rank::handle(int from, const message::Pull& pull, double /*now*/) {
  message::send(transport_, from, next_piece(pull));
}

void Rank::handle(int from, message::Piece& piece, double /*now*/) {
  inbox_.pieces.emplace_back(from, std::move(piece));
}

message::Piece Rank::next_piece(const message::Pull& pull) {
  if (pull.discard) {
    captured_.clear();
    tasks_sent_ = 0;
  }
  message::Piece piece;
  while (!captured_.empty() && piece.tasks.empty()) {
    CapturedSearch& search = captured_.front();
    std::vector<Task> chunk;  // taken out, so that tasks explored since the capture are freed as we go
    for (std::size_t bytes = 0; tasks_sent_ < search.tasks.size() && bytes < chunk_bytes; ++tasks_sent_) {
      chunk.push_back(std::move(search.tasks[tasks_sent_]));
      bytes += chunk.back().bytes().size() + sizeof(double);
    }
    piece.id = search.frontier.id;
    piece.tasks = pack_tasks(chunk);
    if (tasks_sent_ < search.tasks.size()) break;
    piece.shares.push_back({search.frontier, std::move(search.findings)});
    captured_.pop_front();
    tasks_sent_ = 0;
  }
  piece.last = captured_.empty();
  return piece;
}

}  // namespace coppice
