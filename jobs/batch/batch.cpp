#include "jobs/batch/batch.hpp"

#include <new>

#include "io/text/words.hpp"
#include "jobs/batch/ledger.hpp"
#include "jobs/run/load.hpp"
#include "jobs/run/sitting.hpp"

namespace coppice::batch {
namespace {

using io::JobState;

/// Beyond a job for each worker, a quarter as many are kept ready; or this many, while they are small.
constexpr std::size_t small_jobs_in_reserve = 32;
constexpr std::size_t small_bytes_per_worker = std::size_t{1} << 19;
constexpr std::size_t most_warnings = 50;

std::size_t task_bytes(const io::BatchJob& job) {
  std::size_t bytes = 0;
  for (const io::BatchJob::Chunk& chunk : job.tasks) bytes += chunk.tasks.size;
  return bytes;
}

std::map<std::size_t, std::vector<SearchState>> by_job(std::span<const SearchState> searches) {
  std::map<std::size_t, std::vector<SearchState>> jobs;
  for (const SearchState& search : searches) jobs[ActiveJob::place_of(search.tag)].push_back(search);
  return jobs;
}

}  // namespace

Batch::Batch(io::BatchRecord& record, io::Spool& spool, Setting setting)
    : record_(record), spool_(spool), setting_(std::move(setting)), was_admitted_(record.jobs.size()) {
  for (std::size_t place = 0; place < record_.jobs.size() && record_.jobs[place].is_listed; ++place) {
    const io::BatchJob& job = record_.jobs[place];
    if (job.files.empty()) {
      const auto* error = job.brief.find<std::string>("error");
      setting_.complain("job " + io::quote(job.order.name) + ": " + (error != nullptr ? *error : ""));
    } else if (job.state != JobState::finished) {
      enqueue(place, false);
    }
  }
}

/// Unless it is at a limit.
void Batch::enqueue(std::size_t place, bool is_urgent) {
  io::BatchJob& job = record_.jobs[place];
  const Limits limits(job.order);
  if (job.seconds >= limits.seconds || job.nodes >= limits.nodes || job.scant_memory >= limits.memory) {
    job.state = JobState::limited;
    return;
  }
  job.state = job.progress.size > 0 ? JobState::open : JobState::waiting;
  if (job.scant_memory >= setting_.memory) return;  // it stays open, for a sitting with more
  if (job.scant_memory > 0 && limits.memory == infinity) return hungry_.push_back(place);
  is_urgent ? queue_.push_front(place) : queue_.push_back(place);
}

std::optional<std::size_t> Batch::next_place() const {
  if (queue_.empty())
    return hungry_.empty() || !active_.empty() ? std::nullopt : std::optional(hungry_.front());
  const auto workers = static_cast<std::size_t>(setting_.workers);
  const bool are_small = active_bytes_ < small_bytes_per_worker * workers;
  const std::size_t reserve = std::max(1 + workers / 4, are_small ? small_jobs_in_reserve : 0);
  return active_.size() < workers + reserve ? std::optional(queue_.front()) : std::nullopt;
}

bool Batch::has_many_tasks(std::size_t place) const {
  return setting_.ranks > 1 && task_bytes(record_.jobs[place]) > setting_.most_undealt_bytes;
}

bool Batch::wants_to_deal() const {
  const std::optional<std::size_t> place = next_place();
  return place && has_many_tasks(*place);
}

/// Its own limit, or else an equal share among the jobs that can run beside it.
double Batch::memory_for(std::size_t place) const {
  const double limit = Limits(record_.jobs[place].order).memory;
  const std::size_t jobs = std::min<std::size_t>(setting_.workers, active_.size() + queue_.size());
  return limit < infinity ? std::min(limit, setting_.memory) : setting_.memory / static_cast<double>(jobs);
}

std::unique_ptr<ActiveJob> Batch::load(std::size_t place) {
  const io::BatchJob& entry = record_.jobs[place];
  io::RunSubject subject = subject_of(record_, entry);
  const auto warn = [this, name = entry.order.name](const std::string& message) {
    if (warnings_.size() > most_warnings || !warnings_.insert(message).second) return;
    setting_.warn(warnings_.size() > most_warnings ? "further warnings are left out"
                                                   : "job " + io::quote(name) + ": " + message);
  };
  const auto workers = [this] {
    return is_crowded() ? 0 : setting_.workers / std::max(count_of(active_), 1);
  };
  const double memory = memory_for(place);
  std::unique_ptr<Job> job = load_job(
      kind_named(subject.job, entry.order.name),
      {subject.input, Options(subject.options), warn, setting_.interrupted, [](const std::string&) {}, memory,
       workers, std::move(subject.attachments), setting_.memory / setting_.ranks});
  return std::make_unique<ActiveJob>(place, entry, std::move(job), memory, spool_, now_);
}

std::optional<std::vector<SearchStart>> Batch::admit(bool may_deal) {
  const std::optional<std::size_t> next = next_place();
  if (!next || has_many_tasks(*next) != may_deal) return {};
  const std::size_t place = *next;
  (queue_.empty() ? hungry_ : queue_).pop_front();
  std::size_t bytes = task_bytes(record_.jobs[place]);
  for (const auto& [option, file] : record_.jobs[place].files) bytes += record_.files[file].bytes.size;
  active_[place].bytes = bytes;
  active_bytes_ += bytes;

  std::vector<SearchStart> starts;
  attend(place, [&](Guest& guest) {
    guest.job = load(place);
    std::vector<io::BatchJob::Chunk> dealt;
    starts = guest.job->start(!was_admitted_[place], may_deal ? &dealt : nullptr);
    std::ranges::move(dealt, std::back_inserter(to_deal_));
  });
  was_admitted_[place] = true;
  return starts;
}

std::optional<TaskChunk> Batch::next_chunk() {
  if (to_deal_.empty()) return {};
  TaskChunk chunk{0, to_deal_.front().tasks.read(), to_deal_.front().search};
  to_deal_.pop_front();
  return chunk;
}

void Batch::attend(std::size_t place, const std::function<void(Guest&)>& step) {
  const auto found = active_.find(place);
  if (found == active_.end()) return;  // it was dropped, and its searches are on their way out
  try {
    step(found->second);
    if (found->second.job->has_left_pool()) return see_off(place, found->second);
    std::ranges::copy(found->second.job->take_recalls(), std::back_inserter(recalls_));
  } catch (const io::DamagedRunFile&) {
    throw;
  } catch (const io::InputError& error) {
    drop(place, JobState::refused, error.what());
  } catch (const std::bad_alloc&) {
    drop(place, JobState::failed, "out of memory");
  } catch (const std::exception& error) {
    drop(place, JobState::failed, error.what());
  }
}

void Batch::see_off(std::size_t place, Guest& guest) {
  guest.job->begin_snapshot();
  io::BatchJob& job = record_.jobs[place] = guest.job->record({}, now_);
  job.ended = setting_.seconds();
  const auto* error = job.state == JobState::failed ? job.brief.find<std::string>("error") : nullptr;
  if (const std::string fault = error != nullptr ? *error : guest.fault; !fault.empty())
    note_fault(place, JobState::failed, fault);
  active_bytes_ -= guest.bytes;
  active_.erase(place);
  if (job.state == JobState::open) enqueue(place, true);
}

/// The job stays as the last checkpoint has it.
void Batch::drop(std::size_t place, JobState state, const std::string& message) {
  const Guest guest = std::move(active_.extract(place).mapped());
  active_bytes_ -= guest.bytes;
  if (guest.job) {
    guest.job->recall();
    std::ranges::copy(guest.job->take_recalls(), std::back_inserter(recalls_));
  }
  note_fault(place, state, message);
}

void Batch::note_fault(std::size_t place, JobState state, const std::string& message) {
  io::BatchJob& job = record_.jobs[place];
  note_error(job, state, message);
  job.ended = setting_.seconds();
  setting_.complain("job " + io::quote(job.order.name) + ": " + message);
}

std::vector<SearchStart> Batch::hear(const SearchState& finished) {
  std::vector<SearchStart> starts;
  attend(ActiveJob::place_of(finished.tag), [&](Guest& guest) { starts = guest.job->hear(finished, now_); });
  return starts;
}

void Batch::meter(std::span<const SearchState> open) {
  for (auto& [place, searches] : by_job(open))
    attend(place, [&, &own = searches](Guest& guest) { guest.job->meter(std::move(own), now_); });
}

std::vector<std::uint64_t> Batch::take_recalls() { return std::exchange(recalls_, {}); }

void Batch::note_held(std::uint64_t tag, const std::string& fault) {
  attend(ActiveJob::place_of(tag), [&](Guest& guest) {
    guest.job->recall();
    if (guest.fault.empty()) guest.fault = fault;
  });
}

void Batch::stow(const TaskChunk& chunk) {
  attend(ActiveJob::place_of(chunk.tag), [&](Guest& guest) { guest.job->stow(chunk); });
}

void Batch::stow(const SearchState& search) {
  attend(ActiveJob::place_of(search.tag), [&](Guest& guest) { guest.job->stow(search); });
}

void Batch::begin_snapshot() {
  for (auto& [place, guest] : active_) guest.job->begin_snapshot();
}

void Batch::add_to_snapshot(const TaskChunk& chunk, io::Blob tasks) {
  attend(ActiveJob::place_of(chunk.tag),
         [&](Guest& guest) { guest.job->add_to_snapshot(chunk, std::move(tasks)); });
}

std::map<std::size_t, io::BatchJob> Batch::end_snapshot(const Snapshot& snapshot) {
  std::map<std::size_t, io::BatchJob> jobs;
  for (auto& [place, searches] : by_job(snapshot.searches)) {
    attend(place, [&, at = place, &own = searches](Guest& guest) {
      jobs[at] = guest.job->record(std::move(own), now_);
    });
  }
  return jobs;
}

}  // namespace coppice::batch
