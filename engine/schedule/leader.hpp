#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "engine/schedule/rank.hpp"
#include "engine/schedule/roster.hpp"

namespace coppice {

/// What rank 0 does besides its share of the work: it runs the plan, watches the limits and takes snapshots.
///
/// A snapshot is a chain of waves, during all of which the workers go on:
///   flush    workers commit what they have (at the end of a sitting: halt)
///   freeze   tasks and results stop moving; repeated until the counts show that none is in flight
///   capture  each rank copies its state, which is consistent because nothing moves
///   thaw     stealing goes on
/// Then the captured state is pulled from a few ranks at a time, a chunk each, and passed to the sink.
///
/// A roster's held searches are pulled in the same way, after one wave that collects them.
class Leader {
 public:
  Leader(Rank& rank, const Catalog& catalog, Lead lead, std::uint64_t node_limit);

  /// Steps the rank too. Returns when to call again if nothing else happens.
  double step(double now);
  /// Set when the sitting is over.
  std::optional<Outcome>& outcome() { return outcome_; }
  /// Of the open searches' problems and findings, of which a save makes several copies.
  [[nodiscard]] std::size_t state_bytes() const { return state_bytes_; }

 private:
  enum class Phase : std::uint8_t { starting, dealing, in_wave, resting, streaming };
  /// What the ranks are frozen for.
  enum class Errand : std::uint8_t { thaw, save, deal };

  struct Live {
    std::uint64_t tag = 0;
    std::shared_ptr<const SearchSpec> spec;
    bool is_solo = false;
  };

  /// A snapshot between its capture and its commit, or held searches on their way to the roster.
  struct Saving {
    bool is_collection = false;
    Snapshot snapshot;
    std::map<SearchId, std::shared_ptr<const Search>> searches;
    std::set<SearchId> begun;  ///< the searches with a first share
    int ranks_asked = 0;
    int ranks_done = 0;

    SearchState& state_of(SearchId id);
    void add(message::Share share);
  };

  void start(double now);
  void open(SearchId id, Live live, const Findings& findings, std::uint64_t most_nodes);
  void launch(std::vector<SearchStart> starts);
  [[nodiscard]] bool plan_must_wait() const { return saving_ && !saving_->is_collection; }
  [[nodiscard]] bool is_finished() const;
  bool hear_ended();
  bool serve_roster(Roster& roster, double now);
  void begin_dealing(Roster& roster);
  bool advance(double now);
  bool gives_up_loading();
  bool deal(double now);
  bool rest(double now);
  void begin_wave(message::Command command, double now, std::vector<SearchId> held = {});
  void end_wave(const message::Echo& echo, double now);
  void report_progress(const message::Echo& echo, double now);
  void capture(message::Command command, double now);
  bool stream(Saving& saving);
  void end_collection(const Snapshot& collected);
  void end_save(Snapshot snapshot);

  Rank& rank_;
  const Catalog& catalog_;
  Lead lead_;
  const std::uint64_t node_limit_;

  std::map<SearchId, Live> live_;
  std::map<std::uint64_t, SearchId> ids_;  ///< of a roster's searches, by tag
  std::set<SearchId> resting_;             ///< held, and ready to be collected
  SearchId next_id_ = 0;
  std::uint64_t nodes_before_ = 0;  ///< of earlier sittings
  std::uint64_t closed_nodes_ = 0;  ///< of the searches that the plan has heard of

  Phase phase_ = Phase::starting;
  message::Command command_ = message::Command::survey;
  Errand errand_ = Errand::thaw;
  bool crowded_ = false;
  bool halted_ = false;
  std::uint64_t chunks_dealt_ = 0;
  double next_survey_ = 0;
  double next_save_ = 0;
  double save_began_ = 0;
  bool save_to_time_ = false;  ///< a save has ended, and the next step's time tells what it cost
  bool last_save_worked_ = true;
  int final_attempts_ = 0;
  std::size_t state_bytes_ = 0;
  std::optional<Snapshot> loaded_;  ///< while its tasks are dealt
  std::optional<Saving> saving_;
  std::optional<Outcome> outcome_;
};

}  // namespace coppice
