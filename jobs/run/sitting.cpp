#include "jobs/run/sitting.hpp"

#include <algorithm>
#include <filesystem>

#include "engine/base/memory_fence.hpp"
#include "io/text/words.hpp"
#include "jobs/job_list.hpp"
#include "jobs/run/load.hpp"
#include "jobs/run/recorder.hpp"

namespace coppice {
namespace {

io::InputFile file_of(const std::string& option, const std::string& path, const io::Attachments& given) {
  return given.contains(option) ? given.at(option) : io::read_file(path);
}

io::RunSubject make_subject(const JobKind& kind, const Options& options, io::InputFile input,
                            const io::Attachments& given) {
  io::RunSubject subject{kind.name, {}, std::move(input)};
  for (const OptionSpec& spec : kind.all_options()) {
    if (spec.role != OptionRole::defines_run && spec.role != OptionRole::recorded) continue;
    const std::optional<std::string> value = options.text(spec.name);
    if (value) subject.options[spec.name] = *value;
    if (value && spec.type == OptionType::input_file)
      subject.attachments[spec.name] = file_of(spec.name, *value, given);
  }
  subject.options.emplace("seed", "0");
  return subject;
}

std::string name_of_other(const io::InputFile& stored, const io::InputFile& wanted) {
  return (stored.name == wanted.name ? "an earlier version of " : "") + io::quote(stored.name);
}

/// In what the stored run differs from the wanted one, if it does.
std::optional<std::string> difference(const JobKind& kind, const io::RunSubject& wanted,
                                      const io::RunSubject& stored) {
  if (stored.job == io::batch_kind) return "a batch";
  if (stored.job != wanted.job) return "a " + io::quote(stored.job) + " run";
  if (!io::has_same_text(stored.input, wanted.input))
    return "a run of " + name_of_other(stored.input, wanted.input);
  for (const OptionSpec& spec : kind.all_options()) {
    if (stored.attachments.contains(spec.name) && wanted.attachments.contains(spec.name)) {
      const io::InputFile& old = stored.attachments.at(spec.name);
      if (io::has_same_text(old, wanted.attachments.at(spec.name))) continue;
      return "a run with --" + spec.name + " from " + name_of_other(old, wanted.attachments.at(spec.name));
    }
    const std::optional<std::string> value = Options(stored.options).text(spec.name);
    if (spec.role == OptionRole::defines_run &&
        value.value_or(spec.fallback) != Options(wanted.options).text(spec.name).value_or(spec.fallback)) {
      if (!value) return "a run without --" + spec.name;
      return "a run with --" + spec.name + (spec.type == OptionType::flag ? "" : " " + *value);
    }
  }
  return {};
}

class Sitting {
 public:
  Sitting(Crew& crew, const JobKind& kind) : crew_(crew), kind_(kind) {}

  void load(const io::RunSubject& subject, const io::Attachments& given) {
    std::map<std::string, std::string> values = subject.options;
    io::Attachments attachments = subject.attachments;
    for (const OptionSpec& spec : kind_.all_options()) {
      const std::optional<std::string> value = crew_.options().text(spec.name);
      if (!value || spec.role != OptionRole::sitting) continue;
      values[spec.name] = *value;
      if (spec.type == OptionType::input_file) attachments[spec.name] = file_of(spec.name, *value, given);
    }
    job_.reset();
    const MemoryFence fence(true);
    job_ = load_job(kind_, {subject.input, Options(values), crew_.listener().warn,
                            [&crew = crew_] { return crew.is_interrupted(); }, crew_.listener().tell,
                            crew_.memory(), [workers = crew_.workers()] { return workers; },
                            std::move(attachments), crew_.memory() / crew_.ranks(), crew_.listener().ask});
  }

  Verdict go_on(io::RunFileReader saved, RunSlot& slot) {
    if (saved.finished())
      return checked({&kind_, std::move(saved.record().result), Ending::finished, slot.path(), {}});
    Checkpoint checkpoint = saved.checkpoint();
    job_->revise(checkpoint.snapshot.searches);
    crew_.listener().tell("going on from " + slot.path() + " after " +
                          std::to_string(checkpoint.snapshot.nodes) + " nodes");
    return work(std::move(saved.record()), std::move(checkpoint), slot);
  }

  Verdict work(io::RunRecord record, std::optional<Checkpoint> checkpoint, RunSlot& slot) {
    Archivist archivist(crew_, std::move(record), slot);
    Recorder recorder(*job_, archivist);
    const auto on_progress = [&](const Progress& progress) {
      Readout readout{archivist.seconds(), progress.nodes,  0, job_->gauge(progress.searches),
                      progress.busy,       progress.workers};
      for (const SearchState& search : progress.searches) readout.open += search.open;
      recorder.note_progress(readout);
      crew_.listener().progress(readout);
    };
    Lead lead{job_.get(), &recorder, std::move(checkpoint), on_progress};
    lead.first_checkpoint_by = archivist.first_checkpoint_by();

    Outcome outcome = crew_.lead(std::move(lead));
    const bool needs_file = outcome.ending != Ending::finished || !slot.path().empty();
    if (outcome.ending == Ending::finished && needs_file) {
      recorder.begin();
      outcome.saved = recorder.commit(outcome.snapshot);
    } else if (outcome.ending == Ending::finished) {
      recorder.conclude(outcome.snapshot);
    }
    Verdict verdict{&kind_, std::move(archivist.record().result), outcome.ending,
                    outcome.saved ? slot.path() : "", outcome.cause};
    if (needs_file && !outcome.saved && verdict.failure.empty()) verdict.failure = archivist.loss();
    return checked(std::move(verdict));
  }

 private:
  [[nodiscard]] Verdict checked(Verdict verdict) const {
    if (const std::optional<std::string> fault = job_->fault_in(verdict.result)) {
      throw std::runtime_error("the answer fails its check, and is not shown: " + *fault);
    }
    if (verdict.ending == Ending::finished && verdict.result.status() == "stopped" &&
        verdict.failure.empty()) {
      const auto* note = verdict.result.find<std::string>("note");
      verdict.failure = "the search ended without a proof" + (note != nullptr ? ": " + *note : "");
    }
    return verdict;
  }

  Crew& crew_;
  const JobKind& kind_;
  std::unique_ptr<Job> job_;
};

}  // namespace

Verdict run_job(Crew& crew, const JobKind& kind, const std::string& input_path) {
  check_output_files(kind, crew.options(), input_path);
  if (std::error_code ignored; kind.takes_text && !std::filesystem::is_regular_file(input_path, ignored))
    return run_job(crew, kind, {input_path, Bytes(input_path.begin(), input_path.end())}, {}, "problem");
  const auto read = [&] {
    const MemoryFence fence(true);
    return io::read_file(input_path);
  };
  return run_job(crew, kind, read(), {}, io::stem_of(input_path));
}

Verdict run_job(Crew& crew, const JobKind& kind, io::InputFile input, const io::Attachments& given,
                const std::string& stem) {
  io::RunSubject subject = make_subject(kind, crew.options(), std::move(input), given);
  Sitting sitting(crew, kind);
  sitting.load(subject, given);
  const std::optional<std::string> out = crew.options().text("out");
  const io::Warn& warn = crew.listener().warn;
  RunSlot slot = out ? RunSlot::named(*out, warn) : RunSlot(stem, warn);
  std::optional<io::RunFileReader> saved =
      out && !crew.options().flag("fresh") ? slot.open_own() : std::nullopt;
  if (!saved) return sitting.work({std::move(subject), {}, {}, {}}, {}, slot);
  if (const std::optional<std::string> other = difference(kind, subject, saved->record().subject))
    slot.refuse("holds " + *other);
  if (saved->record().subject.options != subject.options) sitting.load(saved->record().subject, given);
  return sitting.go_on(std::move(*saved), slot);
}

Verdict resume_job(Crew& crew, RunSlot& slot, io::RunFileReader saved) {
  const JobKind& kind = kind_named(saved.record().subject.job, slot.path());
  if (kind.load == nullptr)
    throw io::InputError(slot.path(), "holds a search of another program; run that one again with this file");
  if (crew.options().flag("deterministic") && !saved.record().subject.options.contains("deterministic"))
    throw io::InputError(slot.path(),
                         "holds a run without --deterministic, which can only be given at the start");
  check_output_files(kind, crew.options(), slot.path());
  Sitting sitting(crew, kind);
  sitting.load(saved.record().subject, {});
  return sitting.go_on(std::move(saved), slot);
}

void check_output_files(const JobKind& kind, const Options& options, const std::string& input_path) {
  std::vector<std::string> used{input_path};
  for (const OptionSpec& spec : kind.all_options()) {
    const std::optional<std::string> path = options.text(spec.name);
    if (path && spec.type == OptionType::input_file && spec.role == OptionRole::defines_run)
      used.push_back(*path);
  }
  for (const OptionSpec& spec : kind.all_options()) {
    const std::optional<std::string> path = options.text(spec.name);
    if (spec.type != OptionType::output_file || !path) continue;
    if (std::ranges::any_of(used, [&](const std::string& other) { return io::is_same_file(*path, other); })) {
      throw io::InputError(*path, "--" + spec.name + " would overwrite a file that this run needs");
    }
    io::check_writable(*path);
    used.push_back(*path);
  }
}

const JobKind& kind_named(const std::string& job, const std::string& path) {
  static const JobKind foreign{
      .name = foreign_search, .summary = {}, .input = {}, .input_help = {}, .options = {}};
  const JobKind* kind = job == foreign.name ? &foreign : find_job_kind(job);
  if (kind == nullptr)
    throw io::InputError(path, "holds a " + io::quote(job) + " run, which needs a newer Coppice");
  return *kind;
}

std::optional<std::string> check_stored(const io::RunSubject& subject, const io::Result& result,
                                        const std::string& path) {
  const JobKind& kind = kind_named(subject.job, path);
  if (kind.load == nullptr) return {};
  return with_request(subject,
                      [&](const JobRequest& request) { return kind.load(request)->fault_in(result); });
}

}  // namespace coppice
