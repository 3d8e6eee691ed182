#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "engine/schedule/exchange.hpp"
#include "engine/schedule/messages.hpp"
#include "engine/schedule/pool.hpp"

namespace coppice {

/// The protocol that every rank runs, as a state machine that never blocks and never reads a clock. The same
/// code therefore serves one process, MPI and the simulation.
///
/// Besides the Exchange it takes part in waves: a command runs from rank 0 down a fixed tree of ranks, and
/// the echoes are summed on the way back. One wave runs at a time. Leader strings them together.
class Rank {
 public:
  /// What arrived for the Leader. Only rank 0 has any.
  struct Inbox {
    std::optional<message::Echo> echo;
    std::optional<message::Alarm> alarm;
    std::deque<std::pair<int, message::Piece>> pieces;
  };

  Rank(Transport& transport, Pool& pool, const Catalog& catalog, std::uint64_t seed);

  /// Handles all messages and whatever is due. Returns when to call again if nothing else happens.
  double step(double now);
  /// Asks rank 0 to end the sitting. Only the first call counts.
  void raise_alarm(Ending ending, std::string cause = {});
  [[nodiscard]] std::uint64_t messages_received() const { return messages_received_; }

  // For the Leader.
  void start_wave(const message::Wave& wave, double now);
  /// Asks a rank, this one too, for the next piece of what it captured.
  void pull(int rank, const message::Pull& pull);
  [[nodiscard]] const std::deque<CapturedSearch>& captured() const { return captured_; }
  Inbox& inbox() { return inbox_; }
  Exchange& exchange() { return exchange_; }
  Pool& pool() { return pool_; }
  Transport& transport() { return transport_; }

 private:
  struct ActiveWave {
    message::Command command = message::Command::survey;
    int echoes_due = 0;
    std::uint64_t requests = 0;  ///< for tasks, made before the wave came
    double deadline = 0;
    message::Echo sum;
  };

  void handle(int from, const message::Wave& wave, double now);
  void handle(int from, const message::Echo& echo, double now);
  void handle(int from, const message::Alarm& alarm, double now);
  void handle(int from, const message::Pull& pull, double now);
  void handle(int from, message::Piece& piece, double now);
  double answer_wave(double now);
  message::Piece next_piece(const message::Pull& pull);

  Transport& transport_;
  Pool& pool_;
  Exchange exchange_;
  std::optional<ActiveWave> wave_;
  std::deque<CapturedSearch> captured_;
  std::size_t tasks_sent_ = 0;  ///< of the first captured search
  bool alarmed_ = false;
  std::uint64_t messages_received_ = 0;
  Inbox inbox_;
};

}  // namespace coppice
