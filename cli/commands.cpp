#include "cli/commands.hpp"

#include <filesystem>

#include "cli/submit.hpp"
#include "io/text/words.hpp"
#include "jobs/report/report.hpp"

namespace coppice::cli {
namespace {

bool is_live(const std::string& path) {
  std::error_code ignored;
  return io::RunLock::is_held(std::filesystem::canonical(path, ignored));
}

/// Of a batch, `show` and `resume` take only the options that are about no single job.
void refuse_options_of_jobs(const Command& command) {
  for (const auto& [name, value] : command.options.values()) {
    if (name != "get" && std::ranges::count(common_options(), name, &OptionSpec::name) == 0)
      throw io::InputError(command.file, "holds a batch, but --" + name + " is for one job");
  }
}

int run_batch(const Command& command, Crew& crew, Console& console) {
  batch::Description description = batch::describe(command.file, command.options.text("out"));
  for (io::JobOrder& order : description.jobs) {
    if (command.options.flag("deterministic")) order.options["deterministic"] = "true";
  }
  if (command.options.flag("dry-run")) {
    print_orders(description, command.options, console);
    return batch::name_missing_files(description, console.listener().tell) ? bad_input : finished;
  }
  const batch::Verdict verdict = batch::run(crew, description);
  const int status = conclude(verdict, command.options, console);
  batch::write_files(description, verdict.batch, console.listener().warn);
  return status;
}

int resume(const Command& command, Crew& crew, Console& console) {
  if (std::error_code error; !std::filesystem::exists(command.file, error))
    throw io::InputError(command.file, "there is no such file");
  RunSlot slot = RunSlot::named(command.file, crew.listener().warn);
  std::optional<io::RunFileReader> saved = slot.open();
  if (!saved) throw io::InputError(command.file, "is empty");
  if (!saved->is_batch())
    return conclude(resume_job(crew, slot, std::move(*saved)), command.options, console);
  refuse_options_of_jobs(command);
  if (command.options.flag("deterministic"))
    throw io::InputError(command.file,
                         "holds a batch, whose jobs keep their own options; leave out --deterministic");
  return conclude(batch::resume(crew, slot, std::move(*saved)), command.options, console);
}

void show_job(const Command& command, const std::string& job, const io::Result& result, Console& console) {
  const JobKind& kind = kind_named(job, command.file);
  check_output_files(kind, command.options, command.file);
  print_job(kind, result, command.options, console);
  write_files(kind, result, command.options, console);
}

void show_member(const Command& command, const io::BatchRecord& batch, const std::string& name,
                 Console& console) {
  std::vector<std::string> names;
  for (const io::BatchJob& job : batch.jobs) {
    if (!job.is_listed) break;
    names.push_back(job.order.name);
    if (job.order.name != name) continue;
    io::Result result = job.whole_result();
    result.set("input", job.order.input);
    result.set("state", io::to_string(job.state));
    return show_job(command, job.order.kind, result, console);
  }
  throw io::InputError(command.file, "has no job named " + io::quote(name) + io::suggest(name, names));
}

/// The answers of a batch were checked one by one as they were stored, so it is enough that they are whole.
void check_before_showing(io::RunFileReader& file, const std::string& path) {
  if (file.is_batch()) return file.check_state();
  if (const std::optional<std::string> fault =
          check_stored(file.record().subject, file.record().result, path))
    throw std::runtime_error(path + ": the answer fails its check, and is not shown: " + *fault);
}

int show(const Command& command, Console& console) {
  io::RunFileReader file(command.file);
  check_before_showing(file, command.file);
  io::RunRecord& record = file.record();
  record.result.set("input", record.subject.input.name);
  record.result.set("input_sha256", record.input_sha256);
  record.result.set("sittings", static_cast<std::int64_t>(record.sittings.size()));
  record.result.set("state",
                    file.finished() ? "finished" : (is_live(command.file) ? "running" : "resumable"));
  if (const std::optional<std::string> name = command.options.text("job")) {
    if (!file.is_batch()) throw io::InputError(command.file, "holds one job, so it takes no --job");
    show_member(command, file.batch(), *name, console);
    return finished;
  }
  if (file.is_batch()) refuse_options_of_jobs(command);
  if (file.is_batch() && !command.options.flag("get")) {
    print_batch(record.result, file.batch(), command.options, console);
  } else if (file.is_batch()) {
    print_value(record.result, command.options.text("get").value_or(""), console);
  } else {
    show_job(command, record.subject.job, record.result, console);
  }
  return finished;
}

int verify(const Command& command, Console& console) {
  std::optional<std::string> fault;
  const char* holds = "the answer fits the input";
  try {
    io::RunFileReader file(command.file);
    file.check_state();
    const io::RunRecord& record = file.record();
    fault = file.is_batch() ? batch::check_stored(file.batch(), command.file)
                            : check_stored(record.subject, record.result, command.file);
    if (fault) fault = command.file + ": " + *fault;
    if (file.is_batch()) {
      holds = "each answer fits its input";
    } else if (kind_named(record.subject.job, command.file).load == nullptr) {
      holds = "only the program that wrote it can check the answer";
    }
  } catch (const io::DamagedRunFile& damage) {
    fault = damage.what();
  }
  if (fault) console.error(*fault);
  if (command.options.flag("json")) {
    io::Result result;
    result.set("verdict", fault ? "fails" : "holds");
    result.set("fault", fault ? io::Value(*fault) : io::Value());
    console.print_result(io::to_json(result));
  } else if (!fault) {
    console.print_result(io::printable(command.file) + ": all checksums hold, and " + holds + "\n");
  }
  return fault ? failed : finished;
}

int report(const Command& command, Console& console) {
  const std::string page = command.options.text("html").value_or(io::stem_of(command.file) + ".html");
  if (io::is_same_file(page, command.file)) throw io::InputError(page, "--html would overwrite the run file");
  io::check_writable(page);
  io::RunFileReader file(command.file);
  check_before_showing(file, command.file);
  io::write_file(page, report_page(file, command.file, is_live(command.file)));
  if (!command.options.flag("html")) console.tell("wrote " + page);
  return finished;
}

}  // namespace

int execute(const Command& command, Crew& crew, Console& console) {
  switch (command.verb) {
    case Verb::job: return conclude(run_job(crew, *command.kind, command.file), command.options, console);
    case Verb::run: return run_batch(command, crew, console);
    case Verb::submit: return submit(command, console);
    case Verb::resume: return resume(command, crew, console);
    case Verb::show: return show(command, console);
    case Verb::verify: return verify(command, console);
    case Verb::report: return report(command, console);
    case Verb::print: break;
  }
  console.print_result(command.text);
  return finished;
}

}  // namespace coppice::cli
