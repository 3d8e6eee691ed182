#include "jobs/batch/run.hpp"

#include "io/text/words.hpp"
#include "jobs/batch/batch.hpp"
#include "jobs/batch/ledger.hpp"
#include "jobs/run/archivist.hpp"
#include "jobs/run/sitting.hpp"

namespace coppice::batch {
namespace {

std::int64_t count_in(const io::Result& totals, const char* key) { return *totals.find<std::int64_t>(key); }

/// Turns the snapshots of a batch into run files.
class BatchRecorder final : public SnapshotSink {
 public:
  BatchRecorder(Batch& batch, io::BatchRecord& record, Archivist& archivist, const RunSlot& slot)
      : batch_(batch), record_(record), archivist_(archivist), slot_(slot) {}

  void begin() override {
    batch_.begin_snapshot();
    archivist_.begin_save();
  }

  void add(const TaskChunk& chunk) override {
    io::Blob tasks;
    archivist_.write([&](io::RunFileWriter& file) { tasks = file.add_to_batch(chunk.tasks); });
    batch_.add_to_snapshot(chunk, std::move(tasks));
  }

  /// The running jobs' tasks exist only in the new file, so their entries stay only if that is saved. All
  /// blobs then come from it, which frees the spool and the older file.
  bool commit(const Snapshot& snapshot) override {
    std::map<std::size_t, io::BatchJob> running = batch_.end_snapshot(snapshot);
    for (auto& [place, job] : running) std::swap(record_.jobs[place], job);
    io::RunRecord& run = archivist_.record();
    run.result = totals(record_, archivist_.note_times(snapshot));
    const auto save = [&](io::RunFileWriter& file) {
      file.commit(run, record_, archivist_.has_checkpoint());
      if (batch_.jobs_left() > 0) record_ = io::RunFileReader(slot_.path()).batch();
    };
    if (archivist_.end_save(save, run.result.status() == "finished")) return true;
    for (auto& [place, job] : running) record_.jobs[place] = std::move(job);
    return false;
  }

 private:
  Batch& batch_;
  io::BatchRecord& record_;
  Archivist& archivist_;
  const RunSlot& slot_;
};

Verdict work(Crew& crew, RunSlot& slot, io::RunRecord run, Reconciled now, io::Spool& spool,
             std::optional<double> checkpoint_every) {
  const Listener& listener = crew.listener();
  Verdict verdict{run.result, std::move(now.batch), Ending::finished, slot.path(), {}};
  Archivist archivist(crew, std::move(run), slot);
  Batch batch(verdict.batch, spool,
              {crew.ranks(), crew.workers(), crew.memory(), listener.warn, listener.tell,
               [&] { return crew.is_interrupted(); }, [&] { return archivist.seconds(); }});
  if (batch.jobs_left() == 0 && !now.has_changed && slot.has_checkpoint() &&
      count_in(verdict.totals, "jobs_open") == 0)
    return verdict;

  const io::Result before = totals(verdict.batch, 0);
  const auto jobs = static_cast<std::size_t>(count_in(before, "jobs_total"));
  if (now.kept > 0) {
    listener.tell("going on from " + slot.path() + " with " + std::to_string(batch.jobs_left()) + " of " +
                  std::to_string(jobs) + " jobs");
  }
  BatchRecorder recorder(batch, verdict.batch, archivist, slot);
  const auto on_progress = [&](const Progress& progress) {
    Readout readout{archivist.seconds(),
                    static_cast<std::uint64_t>(count_in(before, "nodes")) + progress.nodes,
                    0,
                    {},
                    progress.busy,
                    progress.workers,
                    jobs,
                    batch.jobs_left()};
    for (const SearchState& search : progress.searches) readout.open += search.open;
    listener.progress(readout);
  };
  Lead lead{&batch, &recorder, {}, on_progress};
  lead.checkpoint_every = checkpoint_every.value_or(lead.checkpoint_every);
  lead.first_checkpoint_by = archivist.first_checkpoint_by();
  lead.roster = &batch;

  Outcome outcome = crew.lead(std::move(lead));
  if (outcome.ending == Ending::finished) {
    recorder.begin();
    outcome.saved = recorder.commit(outcome.snapshot);
  }
  verdict.totals = archivist.record().result;
  const bool is_starved = outcome.ending == Ending::finished && count_in(verdict.totals, "jobs_open") > 0;
  verdict.ending = is_starved ? Ending::memory_limit : outcome.ending;
  verdict.failure = outcome.saved || !outcome.cause.empty() ? outcome.cause : archivist.loss();
  if (!outcome.saved) verdict.run_file.clear();
  return verdict;
}

}  // namespace

Verdict run(Crew& crew, const Description& description) {
  RunSlot slot = RunSlot::named(description.run_file, crew.listener().warn);
  std::optional<io::RunFileReader> saved = crew.options().flag("fresh") ? std::nullopt : slot.open_own();
  if (saved && !saved->is_batch()) slot.refuse("holds a " + io::quote(saved->record().subject.job) + " run");
  io::RunRecord record = saved ? std::move(saved->record()) : io::RunRecord();
  io::Spool spool(slot.path());
  Reconciled now =
      reconcile(description, saved ? saved->batch() : io::BatchRecord(), spool, crew.listener().warn);
  if (saved && now.kept == 0 && !io::is_same_file(record.subject.input.name, description.file.name))
    slot.refuse("holds the batch " + io::quote(record.subject.input.name) + ", with none of these jobs");
  saved.reset();
  if (now.unlisted > 0) {
    crew.listener().tell(std::to_string(now.unlisted) + (now.unlisted == 1 ? " job has" : " jobs have") +
                         " changed or left the batch file; " + slot.path() +
                         " keeps the earlier work out of sight");
  }
  now.has_changed |= record.subject.input.bytes != description.file.bytes;
  record.subject = {io::batch_kind, {}, description.file};
  return work(crew, slot, std::move(record), std::move(now), spool, description.checkpoint_every);
}

Verdict resume(Crew& crew, RunSlot& slot, io::RunFileReader saved) {
  io::Spool spool(slot.path());
  io::RunRecord record = std::move(saved.record());
  Reconciled now{io::RunFileReader(std::move(saved)).batch()};
  now.kept = now.batch.jobs.size();
  return work(crew, slot, std::move(record), std::move(now), spool, {});
}

void write_files(const Description& description, const io::BatchRecord& batch, const io::Warn& warn) {
  for (const io::BatchJob& job : batch.jobs) {
    if (!job.is_listed || job.state == io::JobState::waiting || job.brief.status() == "error") continue;
    const JobKind& kind = kind_named(job.order.kind, description.run_file);
    std::map<std::string, std::string> outputs;
    for (const OptionSpec& spec : kind.options) {
      if (spec.type == OptionType::output_file && job.order.options.contains(spec.name))
        outputs[spec.name] = description.path_of(job.order.options.at(spec.name));
    }
    if (!outputs.empty()) kind.write_files(job.whole_result(), Options(outputs), warn);
  }
}

std::optional<std::string> check_stored(const io::BatchRecord& batch, const std::string& path) {
  for (const io::BatchJob& job : batch.jobs) {
    const bool has_answer = job.state == io::JobState::finished || job.progress.size > 0;
    if (!has_answer || job.brief.status() == "error") continue;
    const io::Result result = job.whole_result();
    std::optional<std::string> fault = coppice::check_stored(subject_of(batch, job), result, path);
    if (!fault && io::to_json(result).substr(1) != job.json_tail()) fault = "its JSON is not its result";
    if (fault) return "job " + io::quote(job.order.name) + ": " + *fault;
  }
  return {};
}

}  // namespace coppice::batch
