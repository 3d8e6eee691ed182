#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "io/run_file/run_file.hpp"
#include "jobs/job.hpp"
#include "jobs/run/history.hpp"

namespace coppice::batch {

/// A job's own limits. They count over all sittings.
struct Limits {
  explicit Limits(const io::JobOrder& order);

  double seconds;
  std::uint64_t nodes;
  double memory;
};

struct JobHistory {
  std::vector<io::HistoryPoint> points;
  std::vector<double> resumed;  ///< the job's seconds whenever it went on in a new sitting

  static JobHistory of(const io::BatchJob& job);
  static auto fields(auto& self) { return std::tie(self.points, self.resumed); }
};

/// A job of a batch while it is in the pool. Outside of it, a search's tag is the job's place in the batch
/// and a serial number.
class ActiveJob {
 public:
  /// `memory` is what the job was told that it may use. `now` is on the scheduler's clock, as all times here
  /// are.
  ActiveJob(std::size_t place, io::BatchJob entry, std::unique_ptr<Job> job, double memory, io::Spool& spool,
            double now);

  static std::size_t place_of(std::uint64_t tag) { return tag >> 32; }

  /// Begins or goes on. If `dealt` is given, the stored tasks are added to it and not to the searches.
  std::vector<SearchStart> start(bool is_new_sitting, std::vector<io::BatchJob::Chunk>* dealt);
  std::vector<SearchStart> hear(const SearchState& finished, double now);
  /// Recalls the job if it is at a limit.
  void meter(std::vector<SearchState> open, double now);

  /// From now on its searches are to be held, and new ones are stowed at once.
  void recall() { is_recalled_ = true; }
  /// The searches to hold. Each is named once.
  std::vector<std::uint64_t> take_recalls();
  void stow(const TaskChunk& chunk);
  void stow(const SearchState& search);
  [[nodiscard]] bool has_left_pool() const { return live_.empty(); }

  void begin_snapshot();
  /// `tasks` is where the run file has the chunk.
  void add_to_snapshot(const TaskChunk& chunk, io::Blob tasks);
  /// The job as it stands, with a checked result. `open` is its searches in the pool, as that snapshot has
  /// them.
  io::BatchJob record(std::vector<SearchState> open, double now);

 private:
  struct Live {
    std::uint64_t tag = 0;  ///< the job's own
    Effort effort{};
    bool is_recalled = false;
  };

  std::vector<SearchStart> launch(std::vector<SearchStart> starts);
  /// Notes their effort, and gives them the job's own tags.
  void take_in(std::span<SearchState> searches);
  SearchState close(SearchState search);
  [[nodiscard]] Effort effort() const;
  [[nodiscard]] double seconds(double now) const;
  [[nodiscard]] std::uint64_t nodes() const { return entry_.nodes + effort().nodes; }
  [[nodiscard]] bool is_at_limit(double now) const;

  const io::BatchJob entry_;  ///< as it came in
  const std::unique_ptr<Job> job_;
  const Limits limits_;
  const double memory_;
  io::Spool& spool_;
  JobHistory history_;
  Historian historian_{history_.points};

  std::uint64_t next_tag_;
  std::map<std::uint64_t, Live> live_;
  std::vector<SearchState> stowed_;  ///< their ids are the tags that their chunks have
  std::vector<io::BatchJob::Chunk> stowed_tasks_;
  std::vector<io::BatchJob::Chunk> saved_tasks_;
  bool is_recalled_ = false;
  bool is_short_of_memory_ = false;

  Effort closed_;
  // The job's clock runs while it has a worker: between two readings, by the wall clock or by the time of its
  // workers, whichever is less.
  double seconds_;
  double read_at_;
  double worked_then_ = 0;
};

}  // namespace coppice::batch
