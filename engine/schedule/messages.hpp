#pragma once

// What ranks say to each other. exchange.hpp and rank.hpp explain the conversations.

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "engine/schedule/pool.hpp"
#include "engine/schedule/run.hpp"
#include "engine/schedule/transport.hpp"

namespace coppice::message {

/// Asks for tasks: any, if the thief is idle, and else only better ones than it has.
struct Steal {
  struct Known {
    SearchId id = 0;
    double bound = -infinity;  ///< a busy thief wants tasks under it

    static auto fields(auto& self) { return std::tie(self.id, self.bound); }
  };

  bool idle = false;
  bool takes_turns = false;  ///< it is busy, but would take on a job that waits
  std::vector<Known> known;  ///< the searches that the thief has joined

  static auto fields(auto& self) { return std::tie(self.idle, self.takes_turns, self.known); }
};

/// Tasks of one search, with the search itself if the receiver has not joined it.
struct Parcel {
  SearchId id = 0;
  std::optional<SearchSpec> spec;
  Charter charter;
  Bytes shared;
  std::vector<Task> tasks;
  std::optional<Findings> findings;  ///< of a solo search
  bool begins_layer = false;         ///< the one that `shared` describes

  static auto fields(auto& self) {
    return std::tie(self.id, self.spec, self.charter, self.shared, self.begins_layer, self.findings,
                    self.tasks);
  }
};

/// The answer to a Steal, which is a refusal if it has no parcel; or tasks that nobody asked for.
struct Loan {
  bool answer = true;
  std::vector<Parcel> parcels;

  static auto fields(auto& self) { return std::tie(self.answer, self.parcels); }
};

/// The lender need not wait for one parcel any more.
struct Repay {
  SearchId id = 0;
  std::optional<std::string> hold{};  ///< the sender has not run dry, but holds the search

  static auto fields(auto& self) { return std::tie(self.id, self.hold); }
};

/// Work on the search is to stop, and its tasks stay where they are.
struct Hold {
  SearchId id = 0;
  std::string fault;

  static auto fields(auto& self) { return std::tie(self.id, self.fault); }
};

struct News {
  SearchId id = 0;
  Bytes shared;

  static auto fields(auto& self) { return std::tie(self.id, self.shared); }
};

/// The search has no task left anywhere.
struct Close {
  SearchId id = 0;

  static auto fields(auto& self) { return std::tie(self.id); }
};

/// What the sender and its recruits found: the answer to a Close, or in a layered search ahead of a Repay.
struct Report {
  SearchId id = 0;
  Findings findings;
  Effort effort;
  bool is_last = true;

  static auto fields(auto& self) { return std::tie(self.id, self.findings, self.effort, self.is_last); }
};

enum class Command : std::uint8_t { survey, flush, halt, freeze, capture, thaw, collect, conclude };

struct Wave {
  Command command = Command::survey;
  bool crowded = false;
  std::vector<SearchId> held{};  ///< to collect

  static auto fields(auto& self) { return std::tie(self.command, self.crowded, self.held); }
};

struct Worked {
  int rank = 0;
  std::vector<double> seconds;  ///< by worker

  static auto fields(auto& self) { return std::tie(self.rank, self.seconds); }
};

/// The answer to a Wave, summed over the sender and the ranks below it.
struct Echo {
  std::int64_t in_flight = 0;  ///< loans and reports sent, less those received
  std::uint64_t nodes = 0;
  int busy = 0;
  int workers = 0;
  std::vector<Frontier> frontiers;  ///< by id
  std::vector<Worked> worked{};     ///< when a snapshot is captured, and at the end

  static auto fields(auto& self) {
    return std::tie(self.in_flight, self.nodes, self.busy, self.workers, self.frontiers, self.worked);
  }
};

/// Some rank wants the sitting to end.
struct Alarm {
  Ending ending = Ending::signal;
  std::string cause;

  static auto fields(auto& self) { return std::tie(self.ending, self.cause); }
};

/// Asks for the next Piece of what the rank captured.
struct Pull {
  bool discard = false;  ///< the rest is not wanted

  static auto fields(auto& self) { return std::tie(self.discard); }
};

struct Share {
  Frontier frontier;
  Findings findings;

  static auto fields(auto& self) { return std::tie(self.frontier, self.findings); }
};

struct Piece {
  SearchId id = 0;
  Bytes tasks;                ///< at most one chunk
  std::vector<Share> shares;  ///< of the searches whose tasks have now all been sent
  bool last = false;

  static auto fields(auto& self) { return std::tie(self.id, self.tasks, self.shares, self.last); }
};

using Any = std::variant<Steal, Loan, Repay, Hold, News, Close, Report, Wave, Echo, Alarm, Pull, Piece>;

void send(Transport& transport, int to, const Any& message);
Any parse(ByteView bytes);

}  // namespace coppice::message
