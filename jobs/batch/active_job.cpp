#include "jobs/batch/active_job.hpp"

#include <cmath>

#include "io/result/encoding.hpp"
#include "jobs/batch/ledger.hpp"

namespace coppice::batch {

Limits::Limits(const io::JobOrder& order) {
  const Options options(order.options);
  seconds = options.number("time-limit").value_or(infinity);
  nodes = options.count("node-limit").value_or(Slice::unlimited);
  memory = options.number("memory-limit").value_or(infinity);
}

JobHistory JobHistory::of(const io::BatchJob& job) {
  return job.history.size == 0 ? JobHistory() : decode<JobHistory>(job.history.read());
}

ActiveJob::ActiveJob(std::size_t place, io::BatchJob entry, std::unique_ptr<Job> job, double memory,
                     io::Spool& spool, double now)
    : entry_(std::move(entry)),
      job_(std::move(job)),
      limits_(entry_.order),
      memory_(memory),
      spool_(spool),
      history_(JobHistory::of(entry_)),
      next_tag_(std::uint64_t{place} << 32),
      seconds_(entry_.seconds),
      read_at_(now) {}

std::vector<SearchStart> ActiveJob::start(bool is_new_sitting, std::vector<io::BatchJob::Chunk>* dealt) {
  if (entry_.progress.size == 0) return launch(job_->begin());
  if (is_new_sitting) history_.resumed.push_back(entry_.seconds);
  Snapshot stored = io::decode_snapshot(entry_.progress.read());
  job_->restore(stored.plan);
  job_->revise(stored.searches);
  std::vector<SearchStart> starts;
  std::map<SearchId, std::size_t> places;
  for (SearchState& search : stored.searches) {
    places[search.id] = starts.size();
    starts.push_back({search.tag, *search.spec, std::move(search.findings), {}});
  }
  for (const auto& [search, tasks] : entry_.tasks) {
    if (dealt != nullptr) {
      dealt->push_back({next_tag_ + places.at(search), tasks});
    } else {
      std::ranges::move(unpack_tasks(tasks.read()), std::back_inserter(starts[places.at(search)].roots));
    }
  }
  return launch(std::move(starts));
}

std::vector<SearchStart> ActiveJob::launch(std::vector<SearchStart> starts) {
  for (SearchStart& start : starts) {
    const std::uint64_t own_tag = std::exchange(start.tag, next_tag_++);
    start.most_nodes = limits_.nodes - std::min(limits_.nodes, nodes());
    live_[start.tag] = {own_tag};
    if (!is_recalled_) continue;
    SearchState search{0, start.tag, std::make_shared<const SearchSpec>(std::move(start.spec)),
                       std::move(start.findings), start.roots.size()};
    for (const Task& root : start.roots) search.bound = std::min(search.bound, root.bound());
    if (!start.roots.empty()) stow(TaskChunk{0, pack_tasks(start.roots), start.tag});
    stow(search);
  }
  if (is_recalled_) starts.clear();
  return starts;
}

void ActiveJob::take_in(std::span<SearchState> searches) {
  for (SearchState& search : searches) {
    Live& live = live_.at(search.tag);
    live.effort = search.effort;
    search.id = std::exchange(search.tag, live.tag);
  }
}

SearchState ActiveJob::close(SearchState search) {
  take_in({&search, 1});
  live_.erase(search.id);
  closed_ += {search.effort.nodes, search.effort.seconds, 0};
  return search;
}

std::vector<SearchStart> ActiveJob::hear(const SearchState& finished, double now) {
  std::vector<SearchStart> starts = job_->hear(close(finished));
  is_short_of_memory_ |= job_->obstacle() == Ending::memory_limit;
  is_recalled_ |= is_at_limit(now) || job_->obstacle();
  return launch(std::move(starts));
}

Effort ActiveJob::effort() const {
  Effort sum = closed_;
  for (const auto& [tag, live] : live_) sum += live.effort;
  return sum;
}

double ActiveJob::seconds(double now) const {
  return seconds_ + std::clamp(effort().seconds - worked_then_, 0.0, std::max(now - read_at_, 0.0));
}

bool ActiveJob::is_at_limit(double now) const {
  return is_short_of_memory_ || nodes() >= limits_.nodes || seconds(now) >= limits_.seconds;
}

void ActiveJob::meter(std::vector<SearchState> open, double now) {
  take_in(open);
  const bool has_worked = effort().seconds > worked_then_;
  seconds_ = seconds(now);
  read_at_ = now;
  worked_then_ = std::max(worked_then_, effort().seconds);
  is_short_of_memory_ |= static_cast<double>(effort().bytes) > limits_.memory;
  is_recalled_ |= is_at_limit(now);
  if (has_worked && stowed_.empty() && open.size() == live_.size())
    historian_.offer(seconds_, nodes(), job_->gauge(open));
}

std::vector<std::uint64_t> ActiveJob::take_recalls() {
  std::vector<std::uint64_t> tags;
  for (auto& [tag, live] : live_) {
    if (is_recalled_ && !std::exchange(live.is_recalled, true)) tags.push_back(tag);
  }
  return tags;
}

void ActiveJob::stow(const TaskChunk& chunk) {
  stowed_tasks_.push_back({chunk.tag, spool_.put(chunk.tasks)});
}

void ActiveJob::stow(const SearchState& search) { stowed_.push_back(close(search)); }

void ActiveJob::begin_snapshot() {
  saved_tasks_.clear();
  job_->begin_survey();
}

void ActiveJob::add_to_snapshot(const TaskChunk& chunk, io::Blob tasks) {
  job_->show_tasks(chunk.tasks);
  saved_tasks_.push_back({chunk.tag, std::move(tasks)});
}

io::BatchJob ActiveJob::record(std::vector<SearchState> open, double now) {
  take_in(open);
  open.insert(open.end(), stowed_.begin(), stowed_.end());
  io::BatchJob job = entry_;
  job.tasks = std::exchange(saved_tasks_, {});
  for (const io::BatchJob::Chunk& chunk : stowed_tasks_) {
    job_->show_tasks(chunk.tasks.read());
    job.tasks.push_back(chunk);
  }
  job.state = open.empty() ? io::JobState::finished : io::JobState::open;
  if (job_->obstacle() == Ending::question) job.state = io::JobState::limited;
  job.seconds = std::ceil(seconds(now) * 1e6) / 1e6;
  job.nodes = nodes();
  job.scant_memory = is_short_of_memory_ ? memory_ : 0;
  job.progress = open.empty() ? io::Blob() : spool_.put(io::encode_snapshot({job_->save(), open, 0, 0}));

  historian_.add(job.seconds, job.nodes, job_->gauge(open));
  job.history = spool_.put(encode(history_));
  const io::Result result = job_->result(job.order.kind, open, job.nodes, job.seconds);
  if (const std::optional<std::string> fault = job_->fault_in(result)) {
    const std::string message = "the answer fails its check, and is not shown: " + *fault;
    if (open.empty()) throw std::runtime_error(message);  // the job keeps its last checkpoint
    note_error(job, io::JobState::failed, message);
    return job;
  }
  job.brief = result.without_lists();
  const std::string json = io::to_json(result);
  const bool has_lists = job.brief.fields().size() < result.fields().size();
  job.json = has_lists ? spool_.put({json.begin() + 1, json.end()}) : io::Blob();
  job.result = has_lists ? spool_.put(io::encode_result(result)) : io::Blob();
  return job;
}

}  // namespace coppice::batch
