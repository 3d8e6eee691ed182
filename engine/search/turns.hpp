#pragma once

// A tree search that comes out the same on any workers, and across any stops.
//
// Its work is cut into numbered turns. A turn holds some subtrees, the shared knowledge as it was when the
// turn was issued, and a budget of counted work. A new worker plays it and hears of nobody else, so its
// outcome depends on the turn's bytes alone, and a turn that was cut short is simply played again. The
// Conductor on rank 0 takes in the outcomes by number, and issues turns after each. Several turns are out at
// a time, so workers seldom wait for each other.
//
// To the scheduler, all four kinds of record here are tasks. It ships and saves them as it does any.

#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "engine/search/plan.hpp"

namespace coppice::turns {

/// The first byte of a task.
enum class Kind : std::uint8_t { subtree, turn, outcome, ledger };

/// One that waits for a turn.
struct Subtree {
  static constexpr Kind kind = Kind::subtree;
  std::uint64_t serial = 0;  ///< among equals, the highest goes first
  ByteView node;

  static auto fields(auto& self) { return std::tie(self.serial, self.node); }
};

struct Turn {
  static constexpr Kind kind = Kind::turn;
  std::uint64_t number = 0;
  double budget = 0;
  double hurried_budget = 0;  ///< after this much, it ends as soon as it has subtrees for others
  ByteView shared;
  ByteView memory;          ///< of the worker of an earlier turn
  std::vector<Task> given;  ///< the most urgent last

  static auto fields(auto& self) {
    return std::tie(self.number, self.budget, self.hurried_budget, self.shared, self.memory, self.given);
  }
};

struct Outcome {
  static constexpr Kind kind = Kind::outcome;
  std::uint64_t number = 0;
  double work = 0;
  Findings findings;
  Bytes memory;
  std::vector<Task> given;  ///< they count as open until the outcome is taken in
  std::uint64_t untouched = 0;
  std::vector<Task> left;  ///< with the untouched ones, and the most urgent last

  static auto fields(auto& self) {
    return std::tie(self.number, self.work, self.findings, self.memory, self.given, self.untouched,
                    self.left);
  }
};

/// The state of the Conductor.
struct Ledger {
  static constexpr Kind kind = Kind::ledger;
  std::uint64_t subtrees = 0;  ///< that wait; a run goes on from a checkpoint when all of them are back
  std::uint64_t next_serial = 0;
  std::uint64_t taken_in = 0;    ///< outcomes
  std::vector<double> bounds{};  ///< of the turns after those
  double work = 0;
  double pruned_at = infinity;
  std::uint64_t bundle = 1;  ///< how many subtrees keep a turn busy
  Bytes memory{};

  static auto fields(auto& self) {
    return std::tie(self.subtrees, self.next_serial, self.taken_in, self.bounds, self.work, self.pruned_at,
                    self.bundle, self.memory);
  }
};

Kind kind_of(ByteView task);

template <class Record>
Task make_task(const Record& record, double bound) {
  return {encode(Record::kind, record), bound};
}

/// Its views point into the task.
template <class Record>
Record read_task(ByteView task) {
  return decode<Record>(task.subspan(1));
}

/// Makes a tree search deterministic. A layered one is so already, and stays as it is.
SearchStart start_in_turns(SearchStart start);
/// The job's own tasks among those of a search in turns.
std::vector<Task> subtrees_among(const std::vector<Task>& tasks);

}  // namespace coppice::turns

namespace coppice {

/// Plays turns. Only rank 0 has findings, and they change only through take_in().
class TurnSearch final : public Search {
 public:
  explicit TurnSearch(std::shared_ptr<Search> tree);

  [[nodiscard]] Order order() const override { return Order::depth_first; }
  [[nodiscard]] std::uint64_t grain() const override { return 1; }
  std::unique_ptr<Explorer> make_explorer() override;
  TurnSearch* in_turns() override { return this; }
  [[nodiscard]] double cutoff() const override { return infinity; }

  [[nodiscard]] Findings findings() const override;
  [[nodiscard]] std::size_t result_bytes() const override { return tree_->result_bytes(); }
  void absorb(const Findings& findings) override;
  [[nodiscard]] Findings combine(const Findings& one, const Findings& other) const override;
  std::optional<Bytes> take_news(bool /*urgent_only*/) override { return {}; }
  void learn(ByteView /*news*/) override {}

  [[nodiscard]] const Search& tree() const { return *tree_; }
  void take_in(const Findings& findings);
  [[nodiscard]] Bytes shared() const;
  /// For the subtrees, by the shared knowledge.
  [[nodiscard]] double subtree_cutoff() const;

 private:
  const std::shared_ptr<Search> tree_;  ///< it sums the results
  const Findings nothing_;
  mutable std::mutex mutex_;  // guards the two below
  /// As bytes, so that each merge starts from what a checkpoint would hold.
  std::optional<Bytes> shared_;
  double cutoff_ = infinity;
};

}  // namespace coppice
