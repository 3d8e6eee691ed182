// coppice-cbc: `solve` behind the command line of cbc. docs/python.md says what it takes.

#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>

#include "cli/cbc/arguments.hpp"
#include "cli/cbc/texts.hpp"
#include "cli/output.hpp"
#include "engine/schedule/host.hpp"
#include "io/model/model_reader.hpp"
#include "io/model/mps_writer.hpp"
#include "io/text/words.hpp"
#include "jobs/job_list.hpp"
#include "jobs/mip/model_io.hpp"

namespace coppice::cbc {
namespace {

namespace fs = std::filesystem;

/// Seconds that the LP for the dual values may take beyond the time limit.
constexpr double grace_for_prices = 0.5;

/// Applies what the command line says about the model, and keeps the file in step for the run file's sake.
LinearModel load(const Arguments& arguments, io::InputFile& file, const io::Warn& warn) {
  LinearModel model = io::read_model(io::decode_text(file), "", warn);
  bool has_changed = arguments.relaxes || arguments.maximize.value_or(model.maximize) != model.maximize;
  model.maximize = arguments.maximize.value_or(model.maximize);
  for (std::vector<std::string>* names : {&model.row_names, &model.column_names}) {
    for (std::string& name : *names) {
      if (name.find(' ') == std::string::npos) continue;
      name = io::replace_all(name, " ", "_");  // the solution file is split at blanks
      has_changed = true;
    }
  }
  if (arguments.relaxes) {
    std::ranges::fill(model.integer, 0);
    model.sets.clear();
    for (const int column : std::exchange(model.semicontinuous, {})) {
      model.lower[column] = std::min(model.lower[column], 0.0);
      model.upper[column] = std::max(model.upper[column], 0.0);
    }
    for (const Indicator& indicator : std::exchange(model.indicators, {}))
      std::tie(model.row_lower[indicator.row], model.row_upper[indicator.row]) =
          std::pair(-infinity, infinity);
  }
  if (has_changed) {
    const std::string text = io::write_mps(model);
    file.bytes.assign(text.begin(), text.end());
  }
  return model;
}

/// Tools give their files random names, so a run is named after its content, by FNV-1a.
std::string run_name(const io::InputFile& file, const Options& options) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const Bytes& bytes : {file.bytes, encode(options.number("gap").value_or(0))}) {
    for (const std::uint8_t byte : bytes) hash = (hash ^ byte) * 0x100000001b3;
  }
  return fmt::format("coppice-{:016x}", hash);
}

Answer answer_of(const LinearModel& model, const Verdict& verdict) {
  const io::Result& result = verdict.result;
  const auto value = [&]<class T>(const char* key, T /*type*/) {
    return result.find<T>(key) != nullptr ? std::optional(*result.find<T>(key)) : std::nullopt;
  };
  Answer answer{result.status(), verdict.ending, value("objective", 0.0), value("bound", 0.0)};
  if (const auto* solution = result.find<io::NamedValues>("solution"))
    answer.point = mip::NameIndex(model.column_names).point_of(*solution);
  answer.nodes = value("nodes", std::int64_t{}).value_or(0);
  answer.open = value("open_tasks", std::int64_t{}).value_or(0);
  return answer;
}

class Program {
 public:
  int run(const std::vector<std::string>& words) {
    console_.print_result(banner());
    const Arguments arguments = parse_arguments(words);
    if (arguments.asks_for_ampl) console_.print_result("No match for AMPL\n");
    if (arguments.only_stops) return cli::finished;
    if (arguments.model.empty() || arguments.asks_for_ampl)
      throw io::InputError(
          "usage: coppice-cbc MODEL [sec T] [threads N] solve solution FILE, with an MPS or LP file");
    if (!arguments.solution.empty()) {
      if (io::is_same_file(arguments.solution, arguments.model))
        throw io::InputError(arguments.solution, "the solution would overwrite the model");
      io::check_writable(arguments.solution);
    }
    for (const std::string& option : arguments.ignored)
      console_.print_result("Coppice has no use for " + io::quote(option) + "\n");

    io::InputFile file = io::read_file(arguments.model);
    const LinearModel model = load(arguments, file, console_.listener().warn);
    console_.print_result(log_of(model));
    Answer answer = solve(arguments, model, std::move(file));
    answer.seconds = program_seconds();
    if (!arguments.solution.empty()) io::write_file(arguments.solution, solution_file(model, answer));
    console_.print_result(log_of(answer));
    return cli::finished;
  }

  cli::Console& console() { return console_; }

 private:
  Answer solve(const Arguments& arguments, const LinearModel& model, io::InputFile file) {
    std::map<std::string, std::string> values = arguments.options.values();
    io::Attachments given;
    if (!arguments.start.empty()) {
      values["start"] = arguments.start;
      given["start"] = read_start(arguments.start, model);
    }
    const bool is_own_file = !values.contains("out");
    const fs::path folder = environment_variable("COPPICE_RUNS").value_or("");
    const std::string stem = (folder / run_name(file, arguments.options)).string();
    if (std::error_code ignored;
        is_own_file && fs::exists(stem + ".h5", ignored) && !io::RunLock::is_held(stem + ".h5"))
      values["out"] = stem + ".h5";

    Crew& crew = crew_.emplace(*cluster_, job_catalog(), Options(values), console_.listener());
    const Verdict verdict = run_job(crew, *find_job_kind("solve"), std::move(file), given, stem);
    if (!verdict.failure.empty()) console_.warn(verdict.failure);
    if (std::error_code ignored; is_own_file && verdict.ending == Ending::finished) {
      fs::remove(verdict.run_file, ignored);
    } else if (verdict.ending != Ending::finished && !verdict.run_file.empty()) {
      console_.tell("solving the same model again goes on from " + verdict.run_file);
    }
    Answer answer = answer_of(model, verdict);
    if (answer.objective) {
      const double end = std::max(arguments.options.number("time-limit").value_or(infinity),
                                  program_seconds() + grace_for_prices);
      answer.prices =
          mip::price(model, answer.point, [&] { return stop_signalled() || program_seconds() >= end; });
      if (answer.prices.columns.empty() && !model.cost.empty())
        console_.tell("the dual values were not found, and are given as 0");
    }
    return answer;
  }

  cli::Console console_;
  /// The script that calls us may itself be a rank of some other MPI program.
  std::unique_ptr<Cluster> cluster_ = Cluster::alone();
  std::optional<Crew> crew_;
};

}  // namespace
}  // namespace coppice::cbc

int main(int count, char** arguments) {
  coppice::catch_stop_signals();
  coppice::keep_freed_memory();
  coppice::cbc::Program program;
  try {
    std::_Exit(program.run({arguments + 1, arguments + count}));  // without waiting for workers
  } catch (const coppice::io::InputError& error) {
    program.console().error(error.what());
    std::_Exit(coppice::cli::bad_input);
  } catch (const std::exception& error) {
    program.console().error(error.what());
    std::_Exit(coppice::cli::failed);
  }
}
