#include "cli/output.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/text/words.hpp"

namespace coppice::cli {
namespace {

constexpr std::size_t most_jobs_shown = 40;

/// In parts, because all results together may not fit in memory.
void print_json(const io::Result& totals, const io::BatchRecord& batch, Console& console) {
  std::string text = io::to_json(totals);
  text.replace(text.size() - 2, 2, R"(,"jobs":[)");
  for (const io::BatchJob& job : batch.jobs) {
    if (!job.is_listed) break;
    text += (&job == batch.jobs.data() ? "" : ",") + job.json_head() + job.json_tail();
    text.pop_back();
    if (text.size() > chunk_bytes) console.print_result(std::exchange(text, {}));
  }
  console.print_result(text + "]}\n");
}

std::string summary_of(const io::Result& totals, const io::BatchRecord& batch) {
  io::Table table;
  for (const io::BatchJob& job : batch.jobs) {
    if (!job.is_listed) break;
    const auto number = [&](const char* key, const char* other) {
      const auto* found = job.brief.find<double>(job.brief.find<double>(key) != nullptr ? key : other);
      return found != nullptr ? *found : NAN;
    };
    table.add("name", job.order.name);
    table.add("status", job.state == io::JobState::finished ? job.brief.status() : io::to_string(job.state));
    table.add("value", number("objective", "reliability"));
    table.add("bound", job.state == io::JobState::finished ? NAN : number("bound", "upper"));
    table.add("seconds", fmt::format("{:.2f}", job.seconds));
  }
  std::erase_if(table.columns, [](const io::Table::Column& column) {
    const auto* numbers = std::get_if<std::vector<double>>(&column.cells);
    return numbers != nullptr &&
           std::ranges::all_of(*numbers, [](double number) { return std::isnan(number); });
  });
  io::Result shown;
  for (const auto& [key, value] : totals.fields()) {
    if (!key.starts_with("jobs_") || value != io::Value(std::int64_t{0})) shown.set(key, value);
  }
  shown.set("jobs", std::move(table));
  return io::to_summary(shown, most_jobs_shown);
}

void say_how_to_go_on(Ending ending, const std::string& run_file, Console& console) {
  if (ending == Ending::finished || run_file.empty()) return;
  const char* reason = "on an error";
  if (ending == Ending::time_limit) reason = "at the time limit";
  if (ending == Ending::node_limit) reason = "at the node limit";
  if (ending == Ending::memory_limit) reason = "at the memory limit";
  if (ending == Ending::question) reason = "at a question";
  if (ending == Ending::signal) reason = "on a signal";
  console.tell(std::string("stopped ") + reason + "; to go on: coppice resume " +
               io::shell_word(run_file.starts_with('-') ? "./" + run_file : run_file) +
               (ending == Ending::question ? " --answer first|second|equal" : ""));
}

}  // namespace

void print_value(const io::Result& result, const std::string& key, Console& console) {
  const auto field = std::ranges::find(result.fields(), key, &io::Result::Field::key);
  if (field == result.fields().end() || io::is_list(field->value)) {
    std::vector<std::string> keys;
    for (const auto& [name, value] : result.fields()) {
      if (!io::is_list(value)) keys.push_back(name);
    }
    throw io::InputError("the result has no single value " + io::quote(key) + io::suggest(key, keys));
  }
  console.print_result(io::printable(io::scalar_text(field->value)) + "\n");
}

void print_job(const JobKind& kind, const io::Result& result, const Options& options, Console& console) {
  const bool has_answer = result.status() != "error" &&
                          std::ranges::any_of(result.fields(), io::is_list, &io::Result::Field::value);
  if (const std::optional<std::string> key = options.text("get")) return print_value(result, *key, console);
  if (options.flag("json")) return console.print_result(io::to_json(result));
  if (options.flag("csv")) {
    const io::Table table = kind.main_table != nullptr && has_answer ? kind.main_table(result) : io::Table();
    return console.print_result(table.columns.empty() ? io::to_csv(result) : io::to_csv(table));
  }
  console.print_result(kind.summary_of != nullptr && has_answer ? kind.summary_of(result)
                                                                : io::to_summary(result));
}

void print_batch(const io::Result& totals, const io::BatchRecord& batch, const Options& options,
                 Console& console) {
  if (options.flag("json")) return print_json(totals, batch, console);
  console.print_result(options.flag("csv") ? io::to_csv(batch.table()) : summary_of(totals, batch));
}

void print_orders(const batch::Description& description, const Options& options, Console& console) {
  io::BatchRecord batch;
  io::Table table;
  for (const io::JobOrder& order : description.jobs) {
    std::string words;
    for (const auto& [name, value] : order.options) {
      for (const std::string& text : Options(order.options).texts(name))
        words += (words.empty() ? "--" : " --") + name + (text == "true" ? "" : " " + io::shell_word(text));
    }
    io::BatchJob& job = batch.jobs.emplace_back();
    job.order = order;
    job.brief.set("job", order.kind);
    job.brief.set("options", words);
    table.add("name", order.name);
    table.add("kind", order.kind);
    table.add("input", order.input);
    table.add("options", words);
  }
  io::Result totals;
  totals.set("job", io::batch_kind);
  totals.set("run_file", description.run_file);
  if (options.flag("json") || options.flag("csv")) return print_batch(totals, batch, options, console);
  totals.set("jobs", std::move(table));
  console.print_result(io::to_summary(totals, SIZE_MAX));
}

void write_files(const JobKind& kind, const io::Result& result, const Options& options, Console& console) {
  if (kind.write_files != nullptr) kind.write_files(result, options, console.listener().warn);
}

int conclude(Verdict verdict, const Options& options, Console& console) {
  if (!verdict.run_file.empty()) verdict.result.set("run_file", verdict.run_file);
  print_job(*verdict.kind, verdict.result, options, console);
  if (!verdict.failure.empty()) console.error(verdict.failure);
  say_how_to_go_on(verdict.ending, verdict.run_file, console);
  write_files(*verdict.kind, verdict.result, options, console);
  if (!verdict.failure.empty()) return failed;
  return verdict.ending == Ending::finished ? finished : stopped_and_saved;
}

int conclude(const batch::Verdict& verdict, const Options& options, Console& console) {
  io::Result totals = verdict.totals;
  if (!verdict.run_file.empty()) totals.set("run_file", verdict.run_file);
  print_batch(totals, verdict.batch, options, console);
  const auto count = [&](const char* key) { return *totals.find<std::int64_t>(key); };
  if (!verdict.failure.empty()) console.error(verdict.failure);
  say_how_to_go_on(verdict.ending, verdict.run_file, console);
  if (!verdict.failure.empty()) return failed;
  if (verdict.ending != Ending::finished) return stopped_and_saved;
  if (const std::int64_t limited = count("jobs_limited"); limited > 0) {
    console.tell(
        fmt::format("{} at a limit or a question; to go on, raise or answer it and run the batch file again",
                    limited == 1 ? "1 job is" : std::to_string(limited) + " jobs are"));
  }
  if (count("jobs_failed") > 0) return failed;
  if (count("jobs_refused") > 0) return bad_input;
  return count("jobs_limited") > 0 ? stopped_and_saved : finished;
}

}  // namespace coppice::cli
