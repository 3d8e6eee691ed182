#include "jobs/run/sitting.hpp"

#include <algorithm>
#include <array>
#include <ctime>
#include <filesystem>

#include "engine/schedule/host.hpp"
#include "io/text/words.hpp"
#include "jobs/job_list.hpp"
#include "jobs/run/recorder.hpp"
#include "jobs/run/run_slot.hpp"

namespace coppice {
namespace {

constexpr std::uint64_t most_threads = 4096;
/// Of the memory that the system would allow; beyond all of it, the process would be killed without a save.
constexpr double default_memory_share = 0.9;

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&now, &parts))};
}

bool is_same_file(const std::string& one, const std::string& other) {
  std::error_code ignored;
  return std::filesystem::equivalent(one, other, ignored) ||
         std::filesystem::absolute(one, ignored).lexically_normal() ==
             std::filesystem::absolute(other, ignored).lexically_normal();
}

io::RunSubject make_subject(const JobKind& kind, const Options& options, io::InputFile input) {
  io::RunSubject subject{kind.name, {}, std::move(input)};
  for (const OptionSpec& spec : kind.all_options()) {
    if (spec.role != OptionRole::defines_run && spec.role != OptionRole::recorded) continue;
    const std::optional<std::string> value = options.text(spec.name);
    if (value) subject.options[spec.name] = *value;
    if (value && spec.type == OptionType::input_file) subject.attachments[spec.name] = io::read_file(*value);
  }
  return subject;
}

/// The same file may have been compressed or moved between systems since.
bool has_same_text(const io::InputFile& one, const io::InputFile& other) {
  return one.bytes == other.bytes || io::decode_text(one).content == io::decode_text(other).content;
}

std::string name_of_other(const io::InputFile& stored, const io::InputFile& wanted) {
  return (stored.name == wanted.name ? "an earlier version of " : "") + io::quote(stored.name);
}

/// In what the stored run differs from the wanted one, if it does.
std::optional<std::string> difference(const JobKind& kind, const io::RunSubject& wanted,
                                      const io::RunSubject& stored) {
  if (stored.job != wanted.job) return "a " + io::quote(stored.job) + " run";
  if (!has_same_text(stored.input, wanted.input))
    return "a run of " + name_of_other(stored.input, wanted.input);
  for (const OptionSpec& spec : kind.all_options()) {
    if (stored.attachments.contains(spec.name) && wanted.attachments.contains(spec.name)) {
      const io::InputFile& old = stored.attachments.at(spec.name);
      if (has_same_text(old, wanted.attachments.at(spec.name))) continue;
      return "a run with --" + spec.name + " from " + name_of_other(old, wanted.attachments.at(spec.name));
    }
    const std::optional<std::string> value = Options(stored.options).text(spec.name);
    if (spec.role == OptionRole::defines_run &&
        value.value_or(spec.fallback) != Options(wanted.options).text(spec.name).value_or(spec.fallback)) {
      return "a run " + (value ? "with --" + spec.name + " " + *value : "without --" + spec.name);
    }
  }
  return {};
}

std::optional<std::string> fault_in(const io::Result& result, const Job& job) {
  try {
    return job.check(result);
  } catch (const std::runtime_error& error) {
    return error.what();
  }
}

}  // namespace

class Sitting::Impl {
 public:
  Impl(Cluster& cluster, Options options, Listener listener)
      : cluster_(cluster),
        options_(std::move(options)),
        listener_(std::move(listener)),
        catalog_(job_catalog()) {}

  Verdict run(const JobKind& kind, const std::string& input_path) {
    check_output_files(kind, options_, input_path);
    io::RunSubject subject = make_subject(kind, options_, io::read_file(input_path));
    job_ = load(kind, subject);
    const std::optional<std::string> out = options_.text("out");
    RunSlot slot = out ? RunSlot::named(*out, listener_.warn) : RunSlot::beside(input_path, listener_.warn);
    std::optional<io::RunFileReader> saved = out && !options_.flag("fresh") ? open_own(slot) : std::nullopt;
    if (!saved) return work(kind, {std::move(subject), {}, {}, {}}, {}, slot);
    if (const std::optional<std::string> other = difference(kind, subject, saved->record().subject)) {
      throw io::InputError(slot.path(),
                           "holds " + *other + "; name another file, or give --fresh to replace it");
    }
    if (saved->record().subject.options != subject.options) job_ = load(kind, saved->record().subject);
    return go_on(kind, std::move(*saved), slot);
  }

  Verdict resume(const std::string& path) {
    if (std::error_code error; !std::filesystem::exists(path, error))
      throw io::InputError(path, "there is no such file");
    RunSlot slot = RunSlot::named(path, listener_.warn);
    std::optional<io::RunFileReader> saved = slot.open();
    if (!saved) throw io::InputError(path, "is empty");
    const JobKind& kind = kind_of(saved->record(), path);
    check_output_files(kind, options_, path);
    job_ = load(kind, saved->record().subject);
    return go_on(kind, std::move(*saved), slot);
  }

  void follow() { scheduler_.emplace(cluster_, catalog_, settings()).follow(); }

 private:
  [[nodiscard]] RankSettings settings() const {
    const std::uint64_t threads = options_.count("threads").value_or(cluster_.fair_threads());
    if (threads > most_threads)
      throw io::InputError("--threads can be at most " + std::to_string(most_threads));
    const std::optional<double> memory = options_.number("memory-limit");
    return {static_cast<int>(threads), options_.count("node-limit").value_or(Slice::unlimited),
            static_cast<std::size_t>(memory ? *memory
                                            : default_memory_share * static_cast<double>(host_memory()) /
                                                  cluster_.ranks_on_host()),
            options_.count("seed").value_or(0)};
  }

  [[nodiscard]] double time_limit() const { return options_.number("time-limit").value_or(infinity); }

  [[nodiscard]] std::unique_ptr<Job> load(const JobKind& kind, const io::RunSubject& subject) const {
    std::map<std::string, std::string> values = subject.options;
    for (const OptionSpec& spec : kind.all_options()) {
      const std::optional<std::string> value = options_.text(spec.name);
      if (value && spec.role == OptionRole::sitting) values[spec.name] = *value;
    }
    return kind.load({subject.input, Options(values), listener_.warn,
                      [limit = time_limit()] { return stop_signalled() || program_seconds() >= limit; },
                      listener_.tell, static_cast<double>(settings().memory_limit) * cluster_.size(),
                      settings().threads * cluster_.size(), subject.attachments});
  }

  static std::optional<io::RunFileReader> open_own(RunSlot& slot) {
    try {
      return slot.open();
    } catch (const io::DamagedRunFile& damage) {
      throw io::InputError(std::string(damage.what()) + "; name another file, or give --fresh to replace it");
    }
  }

  Verdict go_on(const JobKind& kind, io::RunFileReader saved, RunSlot& slot) {
    if (saved.finished())
      return checked({&kind, std::move(saved.record().result), Ending::finished, slot.path(), {}});
    Checkpoint checkpoint = saved.checkpoint();
    job_->revise(checkpoint.snapshot.searches);
    listener_.tell("going on from " + slot.path() + " after " + std::to_string(checkpoint.snapshot.nodes) +
                   " nodes");
    return work(kind, std::move(saved.record()), std::move(checkpoint), slot);
  }

  Verdict work(const JobKind& kind, io::RunRecord record, std::optional<Checkpoint> checkpoint,
               RunSlot& slot) {
    const RankSettings rank = settings();
    record.sittings.push_back(
        {utc_now(), "coppice " COPPICE_VERSION, host_name(), cluster_.size(), rank.threads, 0});
    Recorder recorder(*job_, std::move(record), slot, listener_.warn, listener_.tell);
    const auto on_progress = [&](const Progress& progress) {
      Readout readout{recorder.seconds(), progress.nodes,  0, job_->gauge(progress.searches),
                      progress.busy,      progress.workers};
      for (const SearchState& search : progress.searches) readout.open += search.open;
      recorder.note_progress(readout.nodes, readout.gauge);
      listener_.progress(readout);
    };
    Lead lead{job_.get(), &recorder, std::move(checkpoint), on_progress, time_limit()};
    lead.checkpoint_every = options_.number("checkpoint-every").value_or(lead.checkpoint_every);
    // A file that the user named appears early, so that `show` and `resume` find it.
    if (!slot.path().empty() && !slot.has_checkpoint()) lead.first_checkpoint_by = 0.5;

    Outcome outcome = scheduler_.emplace(cluster_, catalog_, rank).lead(std::move(lead));
    const bool needs_file = outcome.ending != Ending::finished || !slot.path().empty();
    if (outcome.ending == Ending::finished && needs_file) {
      recorder.begin();
      outcome.saved = recorder.commit(outcome.snapshot);
    } else if (outcome.ending == Ending::finished) {
      recorder.conclude(outcome.snapshot);
    }
    Verdict verdict{&kind, recorder.result(), outcome.ending, outcome.saved ? slot.path() : "",
                    outcome.cause};
    if (needs_file && !outcome.saved && verdict.failure.empty()) {
      verdict.failure = slot.has_checkpoint()
                            ? "the last save failed; " + slot.path() + " holds the checkpoint before it"
                            : "the run could not be saved";
    }
    return checked(std::move(verdict));
  }

  [[nodiscard]] Verdict checked(Verdict verdict) const {
    if (const std::optional<std::string> fault = fault_in(verdict.result, *job_)) {
      throw std::runtime_error("the answer fails its check, and is not shown: " + *fault);
    }
    if (verdict.ending == Ending::finished && verdict.result.status() == "stopped" &&
        verdict.failure.empty()) {
      const auto* note = verdict.result.find<std::string>("note");
      verdict.failure = "the search ended without a proof" + (note != nullptr ? ": " + *note : "");
    }
    return verdict;
  }

  Cluster& cluster_;
  const Options options_;
  const Listener listener_;
  const Catalog catalog_;
  std::unique_ptr<Job> job_;
  std::optional<Scheduler> scheduler_;
};

Sitting::Sitting(Cluster& cluster, Options options, Listener listener)
    : impl_(std::make_unique<Impl>(cluster, std::move(options), std::move(listener))) {}

Sitting::~Sitting() = default;

Verdict Sitting::run(const JobKind& kind, const std::string& input_path) {
  return impl_->run(kind, input_path);
}

Verdict Sitting::resume(const std::string& run_path) { return impl_->resume(run_path); }

void Sitting::follow() { impl_->follow(); }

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
    if (std::ranges::any_of(used, [&](const std::string& other) { return is_same_file(*path, other); })) {
      throw io::InputError(*path, "--" + spec.name + " would overwrite a file that this run needs");
    }
    io::check_writable(*path);
    used.push_back(*path);
  }
}

const JobKind& kind_of(const io::RunRecord& record, const std::string& path) {
  const JobKind* kind = find_job_kind(record.subject.job);
  if (kind == nullptr) {
    throw io::InputError(path,
                         "holds a " + io::quote(record.subject.job) + " run, which needs a newer Coppice");
  }
  return *kind;
}

std::optional<std::string> check_record(const io::RunRecord& record, const std::string& path) {
  const Options options(record.subject.options);
  JobRequest request{record.subject.input, options, [](const std::string&) {}, {}};
  request.attachments = record.subject.attachments;
  return fault_in(record.result, *kind_of(record, path).load(request));
}

}  // namespace coppice
