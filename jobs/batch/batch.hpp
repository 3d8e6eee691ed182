#pragma once

#include <deque>
#include <map>
#include <set>

#include "engine/schedule/roster.hpp"
#include "jobs/batch/active_job.hpp"

namespace coppice::batch {

/// Takes the jobs of a batch through the pool, in their order. It loads an input only when the job is about
/// to get a worker, and lets go of it when the job ends or reaches a limit.
class Batch final : public Roster {
 public:
  struct Setting {
    int ranks = 1;
    int workers = 1;           ///< of all ranks, as the memory is
    double memory = infinity;  ///< bytes
    io::Warn warn;
    io::Warn complain;                                      ///< of a job that is refused or fails
    std::function<bool()> interrupted;                      ///< by a signal or the sitting's time limit
    std::function<double()> seconds;                        ///< over all sittings
    std::size_t most_undealt_bytes = std::size_t{1} << 18;  ///< of a job's stored tasks
  };

  /// It keeps `record` up to date for every job that is not in the pool.
  Batch(io::BatchRecord& record, io::Spool& spool, Setting setting);

  std::vector<SearchStart> begin() override { return {}; }
  std::vector<SearchStart> hear(const SearchState& finished) override;
  /// Each job is saved on its own, so the plan has no state.
  [[nodiscard]] Bytes save() const override { return {}; }
  void restore(ByteView /*saved*/) override {}

  void set_time(double now) override { now_ = now; }
  [[nodiscard]] bool is_exhausted() const override { return queue_.empty() && hungry_.empty(); }
  [[nodiscard]] bool is_crowded() const override {
    return std::cmp_greater(queue_.size() + active_.size(), setting_.workers);
  }
  std::optional<std::vector<SearchStart>> admit(bool may_deal) override;
  [[nodiscard]] bool wants_to_deal() const override;
  std::optional<TaskChunk> next_chunk() override;
  void meter(std::span<const SearchState> open) override;
  std::vector<std::uint64_t> take_recalls() override;
  void note_held(std::uint64_t tag, const std::string& fault) override;
  void stow(const TaskChunk& chunk) override;
  void stow(const SearchState& search) override;

  [[nodiscard]] std::size_t jobs_left() const { return queue_.size() + hungry_.size() + active_.size(); }

  void begin_snapshot();
  /// `tasks` is where the run file has the chunk.
  void add_to_snapshot(const TaskChunk& chunk, io::Blob tasks);
  /// The jobs in the pool by their places, as the snapshot has them.
  std::map<std::size_t, io::BatchJob> end_snapshot(const Snapshot& snapshot);

 private:
  struct Guest {
    std::unique_ptr<ActiveJob> job;
    std::size_t bytes = 0;  ///< of its files and stored tasks
    std::string fault{};    ///< of a worker
  };

  void enqueue(std::size_t place, bool is_urgent);
  [[nodiscard]] std::optional<std::size_t> next_place() const;
  [[nodiscard]] bool has_many_tasks(std::size_t place) const;
  [[nodiscard]] double memory_for(std::size_t place) const;
  std::unique_ptr<ActiveJob> load(std::size_t place);
  /// Calls step(guest) if the job is still here, and then sees it off if it has left the pool.
  void attend(std::size_t place, const std::function<void(Guest&)>& step);
  void see_off(std::size_t place, Guest& guest);
  void drop(std::size_t place, io::JobState state, const std::string& message);
  void note_fault(std::size_t place, io::JobState state, const std::string& message);

  io::BatchRecord& record_;
  io::Spool& spool_;
  const Setting setting_;
  double now_ = 0;
  std::deque<std::size_t> queue_;
  std::deque<std::size_t> hungry_;  ///< jobs that wait until they can have all the memory
  std::map<std::size_t, Guest> active_;
  std::size_t active_bytes_ = 0;
  std::vector<bool> was_admitted_;
  std::deque<io::BatchJob::Chunk> to_deal_;
  std::vector<std::uint64_t> recalls_;
  std::set<std::string> warnings_;
};

}  // namespace coppice::batch
