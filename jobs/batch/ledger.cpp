#include "jobs/batch/ledger.hpp"

#include <list>
#include <set>
#include <unordered_map>

#include "jobs/batch/active_job.hpp"
#include "jobs/job_list.hpp"

namespace coppice::batch {
namespace {

using io::BatchJob;
using io::JobState;

/// Keeps each content once, whatever its names.
class FileTable {
 public:
  FileTable(std::vector<io::BatchRecord::File>& files, const Description& description, io::Spool& spool,
            const io::Warn& warn)
      : files_(files), description_(description), spool_(spool), warn_(warn) {
    for (std::size_t place = 0; place < files_.size(); ++place)
      by_hash_.emplace(hash(files_[place].bytes.read()), place);
  }

  /// Throws io::InputError. A stored file of that name stands for it if it has the same text, or if this one
  /// is gone.
  std::size_t place_of(const std::string& name) {
    if (const auto known = by_name_.find(name); known != by_name_.end()) return known->second;
    io::InputFile file;
    try {
      file = io::read_file(description_.path_of(name));
    } catch (const io::InputError& error) {
      if (!earlier_.contains(name)) throw;
      warn_(std::string(error.what()) + "; the run file's copy is used");
      return by_name_[name] = earlier_.lower_bound(name)->second;
    }
    const std::size_t key = hash(file.bytes);
    for (auto [same, end] = by_hash_.equal_range(key); same != end; ++same) {
      if (files_[same->second].bytes.read() == file.bytes) return by_name_[name] = same->second;
    }
    for (auto [old, end] = earlier_.equal_range(name); old != end; ++old) {
      if (is_same_text(files_[old->second].bytes.read(), file)) return by_name_[name] = old->second;
    }
    by_hash_.emplace(key, files_.size());
    files_.push_back({name, spool_.put(std::move(file.bytes))});
    return by_name_[name] = files_.size() - 1;
  }

  void note_earlier(const BatchJob& job) {
    for (const auto& [option, place] : job.files) {
      const std::string& name = option.empty() ? job.order.input : job.order.options.at(option);
      if (noted_.emplace(name, place).second) earlier_.emplace(name, place);
    }
  }

 private:
  static std::size_t hash(const Bytes& bytes) {
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }

  static bool is_same_text(Bytes stored, const io::InputFile& file) {
    try {
      return io::has_same_text({file.name, std::move(stored)}, file);
    } catch (const io::InputError&) {
      return false;  // the job will say what is wrong with it
    }
  }

  std::vector<io::BatchRecord::File>& files_;
  const Description& description_;
  io::Spool& spool_;
  const io::Warn& warn_;
  std::unordered_multimap<std::size_t, std::size_t> by_hash_;
  std::unordered_map<std::string, std::size_t> by_name_;
  std::multimap<std::string, std::size_t> earlier_;
  std::set<std::pair<std::string, std::size_t>> noted_;
};

const std::vector<OptionSpec>& options_of(const std::string& kind) {
  static const auto tables = [] {
    std::map<std::string, std::vector<OptionSpec>> all{{"", {}}};
    for (const JobKind& known : job_kinds()) all[known.name] = known.all_options();
    return all;
  }();
  return tables.at(tables.contains(kind) ? kind : "");
}

Bytes identity_of(const BatchJob& job) {
  Bytes identity = encode(job.order.kind, job.files.at(""));
  for (const OptionSpec& spec : options_of(job.order.kind)) {
    const auto given = job.order.options.find(spec.name);
    if (given == job.order.options.end() || given->second == spec.fallback) continue;
    if (spec.role != OptionRole::defines_run && spec.role != OptionRole::recorded) continue;
    Encoder{identity}(spec.name, spec.type == OptionType::input_file ? std::to_string(job.files.at(spec.name))
                                                                     : given->second);
  }
  return identity;
}

BatchJob new_job(const io::JobOrder& order, FileTable& files) {
  BatchJob job;
  job.order = order;
  try {
    job.files[""] = files.place_of(order.input);
    for (const OptionSpec& spec : options_of(order.kind)) {
      if (spec.type == OptionType::input_file && order.options.contains(spec.name))
        job.files[spec.name] = files.place_of(order.options.at(spec.name));
    }
    job.brief.set("job", order.kind);
    job.brief.set("status", "stopped");
    job.brief.set("nodes", std::int64_t{0});
    job.brief.set("seconds", 0.0);
  } catch (const io::DamagedRunFile&) {
    throw;
  } catch (const io::InputError& error) {
    job.files.clear();
    note_error(job, JobState::refused, error.what());
  }
  return job;
}

bool has_work(const BatchJob& job) { return job.state == JobState::finished || job.progress.size > 0; }

/// In a study of varied limits, a job must not inherit more work than its own limit allows.
bool may_inherit(const BatchJob& job, const BatchJob& stored) {
  const Limits limits(job.order);
  const auto is_varied = [&](const char* name) {
    return std::ranges::count(job.order.varied, name, &io::Varied::name) > 0;
  };
  return (!is_varied("time-limit") || stored.seconds <= limits.seconds) &&
         (!is_varied("node-limit") || stored.nodes <= limits.nodes);
}

/// For each job, its place among the stored ones, if it has one. Of several that differ only in their limits
/// it takes the one of its name, and else the one with the most work.
std::vector<std::optional<std::size_t>> match(const std::vector<BatchJob>& jobs,
                                              const std::vector<BatchJob>& stored) {
  std::vector<std::size_t> free;
  for (std::size_t old = 0; old < stored.size(); ++old) {
    if (!stored[old].files.empty()) free.push_back(old);
  }
  std::ranges::stable_sort(free, std::greater(), [&](std::size_t old) {
    return std::tuple(stored[old].state == JobState::finished, stored[old].nodes, stored[old].seconds);
  });
  std::vector<std::optional<std::size_t>> places(jobs.size());
  for (const bool by_name : {true, false}) {
    const auto key_of = [&](const BatchJob& job) {
      return std::pair(identity_of(job), by_name ? job.order.name : "");
    };
    std::map<std::pair<Bytes, std::string>, std::list<std::size_t>> alike;
    for (const std::size_t old : free) alike[key_of(stored[old])].push_back(old);
    std::vector<bool> is_taken(stored.size());
    for (std::size_t at = 0; at < jobs.size() && !free.empty(); ++at) {
      if (places[at] || jobs[at].files.empty()) continue;
      std::list<std::size_t>& olds = alike[key_of(jobs[at])];
      const auto old = std::ranges::find_if(
          olds, [&](std::size_t one) { return by_name || may_inherit(jobs[at], stored[one]); });
      if (old == olds.end()) continue;
      places[at] = *old;
      is_taken[*old] = true;
      olds.erase(old);
    }
    std::erase_if(free, [&](std::size_t old) { return is_taken[old]; });
  }
  return places;
}

void drop_unused_files(io::BatchRecord& batch) {
  std::vector<io::BatchRecord::File> used;
  std::vector<std::size_t> places(batch.files.size(), SIZE_MAX);
  for (BatchJob& job : batch.jobs) {
    for (auto& [option, place] : job.files) {
      if (places[place] == SIZE_MAX) {
        places[place] = used.size();
        used.push_back(std::move(batch.files[place]));
      }
      place = places[place];
    }
  }
  batch.files = std::move(used);
}

}  // namespace

Reconciled reconcile(const Description& description, io::BatchRecord stored, io::Spool& spool,
                     const io::Warn& warn) {
  Reconciled now{{std::move(stored.files), {}}};
  FileTable files(now.batch.files, description, spool, warn);
  for (const BatchJob& job : stored.jobs) files.note_earlier(job);
  std::vector<BatchJob>& jobs = now.batch.jobs;
  jobs.reserve(description.jobs.size());
  for (const io::JobOrder& order : description.jobs) jobs.push_back(new_job(order, files));

  std::vector<bool> is_taken(stored.jobs.size());
  const std::vector<std::optional<std::size_t>> places = match(jobs, stored.jobs);
  for (std::size_t at = 0; at < jobs.size(); ++at) {
    const std::optional<std::size_t>& place = places[at];
    if (!place) continue;
    const BatchJob& old = stored.jobs[*place];
    is_taken[*place] = true;
    ++now.kept;
    now.has_changed |= *place != at || old.order != jobs[at].order || !old.is_listed;
    if (has_work(old)) jobs[at].take_work_of(old);
  }
  now.has_changed |= now.kept < jobs.size();
  for (std::size_t old = 0; old < stored.jobs.size(); ++old) {
    BatchJob& job = stored.jobs[old];
    if (is_taken[old]) continue;
    now.has_changed |= job.is_listed;
    if (!has_work(job)) continue;
    now.unlisted += std::exchange(job.is_listed, false) ? 1 : 0;
    jobs.push_back(std::move(job));
  }
  drop_unused_files(now.batch);
  return now;
}

void note_error(BatchJob& job, JobState state, const std::string& message) {
  job.state = state;
  job.json = job.result = {};
  job.brief = {};
  job.brief.set("job", job.order.kind);
  job.brief.set("status", "error");
  job.brief.set("nodes", static_cast<std::int64_t>(job.nodes));
  job.brief.set("seconds", job.seconds);
  job.brief.set("error", message);
}

io::RunSubject subject_of(const io::BatchRecord& batch, const BatchJob& job) {
  io::RunSubject subject{job.order.kind, job.order.options, {}};
  for (const auto& [option, place] : job.files) {
    // Named, because GCC 12 miscompiles the assignment of a braced list to a conditional expression.
    io::InputFile& file = option.empty() ? subject.input : subject.attachments[option];
    file = {option.empty() ? job.order.input : job.order.options.at(option), batch.files[place].bytes.read()};
  }
  return subject;
}

io::Result totals(const io::BatchRecord& batch, double seconds) {
  std::map<JobState, std::int64_t> counts;
  std::int64_t listed = 0;
  std::uint64_t nodes = 0;
  for (const BatchJob& job : batch.jobs) {
    if (!job.is_listed) break;
    const bool lacks_proof = job.state == JobState::finished && job.brief.status() == "stopped";
    ++counts[lacks_proof ? JobState::failed : job.state];
    ++listed;
    nodes += job.nodes;
  }
  const std::int64_t open = counts[JobState::waiting] + counts[JobState::open];
  io::Result result;
  result.set("job", io::batch_kind);
  result.set("status", open + counts[JobState::limited] == 0 ? "finished" : "stopped");
  result.set("jobs_total", listed);
  result.set("jobs_finished", counts[JobState::finished]);
  result.set("jobs_open", open);
  result.set("jobs_limited", counts[JobState::limited]);
  result.set("jobs_refused", counts[JobState::refused]);
  result.set("jobs_failed", counts[JobState::failed]);
  result.set("nodes", static_cast<std::int64_t>(nodes));
  result.set("seconds", seconds);
  return result;
}

}  // namespace coppice::batch
