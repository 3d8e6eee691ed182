#include "cli/commands.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "io/text/words.hpp"

namespace coppice::cli {
namespace {

std::string text_of(const JobKind& kind, const io::Result& result, const Options& options) {
  if (options.flag("json")) return io::to_json(result);
  if (options.flag("csv"))
    return kind.main_table != nullptr ? io::to_csv(kind.main_table(result)) : io::to_csv(result);
  return kind.summary_of != nullptr ? kind.summary_of(result) : io::to_summary(result);
}

void write_files(const JobKind& kind, const io::Result& result, const Options& options, Console& console) {
  if (kind.write_files == nullptr) return;
  kind.write_files(result, options, [&](const std::string& message) { console.warn(message); });
}

/// So that a command in a message can be pasted.
std::string shell_word(const std::string& path) {
  const bool is_plain = std::ranges::all_of(path, [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("./_-+").find(static_cast<char>(letter)) != std::string_view::npos;
  });
  const std::string word = path.starts_with('-') ? "./" + path : path;
  return is_plain ? word : "'" + io::replace_all(word, "'", "'\\''") + "'";
}

const char* reason(Ending ending) {
  switch (ending) {
    case Ending::time_limit: return "at the time limit";
    case Ending::node_limit: return "at the node limit";
    case Ending::memory_limit: return "at the memory limit";
    case Ending::signal: return "on a signal";
    default: return "on an error";
  }
}

int conclude(Verdict verdict, const Options& options, Console& console) {
  if (!verdict.run_file.empty()) verdict.result.set("run_file", verdict.run_file);
  console.print_result(text_of(*verdict.kind, verdict.result, options));
  if (!verdict.failure.empty()) console.error(verdict.failure);
  if (verdict.ending != Ending::finished && !verdict.run_file.empty()) {
    console.tell(std::string("stopped ") + reason(verdict.ending) + "; to go on: coppice resume " +
                 shell_word(verdict.run_file));
  }
  write_files(*verdict.kind, verdict.result, options, console);
  if (!verdict.failure.empty()) return failed;
  return verdict.ending == Ending::finished ? finished : stopped_and_saved;
}

int show(const Command& command, Console& console) {
  io::RunFileReader file(command.file);
  io::RunRecord& record = file.record();
  const JobKind& kind = kind_of(record, command.file);
  check_output_files(kind, command.options, command.file);
  if (const std::optional<std::string> fault = check_record(record, command.file)) {
    throw std::runtime_error(command.file + ": the answer fails its check, and is not shown: " + *fault);
  }
  std::error_code ignored;
  const bool is_live = io::RunLock::is_held(std::filesystem::canonical(command.file, ignored));
  record.result.set("input", record.subject.input.name);
  record.result.set("sittings", static_cast<std::int64_t>(record.sittings.size()));
  record.result.set("state", file.finished() ? "finished" : (is_live ? "running" : "resumable"));
  console.print_result(text_of(kind, record.result, command.options));
  write_files(kind, record.result, command.options, console);
  return finished;
}

int verify(const Command& command, Console& console) {
  std::optional<std::string> fault;
  try {
    io::RunFileReader file(command.file);
    file.check_state();
    fault = check_record(file.record(), command.file);
    if (fault) fault = command.file + ": " + *fault;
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
    console.print_result(io::printable(command.file) +
                         ": all checksums hold, and the answer fits the input\n");
  }
  return fault ? failed : finished;
}

}  // namespace

int execute(const Command& command, Sitting& sitting, Console& console) {
  switch (command.verb) {
    case Command::Verb::job:
      return conclude(sitting.run(*command.kind, command.file), command.options, console);
    case Command::Verb::resume: return conclude(sitting.resume(command.file), command.options, console);
    case Command::Verb::show: return show(command, console);
    case Command::Verb::verify: return verify(command, console);
    case Command::Verb::print: break;
  }
  console.print_result(command.text);
  return finished;
}

}  // namespace coppice::cli
