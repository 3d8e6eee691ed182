#include "cli/command_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/batch/slurm.hpp"
#include "jobs/job_list.hpp"

namespace coppice::cli {
namespace {

using Specs = std::vector<OptionSpec>;

/// The options of all jobs that have one of the roles, for a command that learns its job from a run file.
Specs options_with(std::initializer_list<OptionRole> roles) {
  Specs found;
  for (const JobKind& kind : job_kinds()) {
    for (const OptionSpec& spec : kind.all_options()) {
      const bool chooses_file = spec.name == "out" || spec.name == "fresh";
      if (std::ranges::count(roles, spec.role) > 0 && !chooses_file &&
          std::ranges::count(found, spec.name, &OptionSpec::name) == 0) {
        found.push_back(spec);
      }
    }
  }
  return found;
}

Specs joined(Specs first, const Specs& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<CommandSpec> make_table() {
  using enum OptionType;
  using enum OptionRole;
  std::vector<CommandSpec> table;
  for (const JobKind& kind : job_kinds())
    table.push_back(
        {Verb::job, kind.name, kind.summary, kind.input, kind.input_help, kind.all_options(), &kind});

  const OptionSpec out{"out", output_file, sitting, "The run file (default: BATCH.h5 in the current folder)"};
  Specs of_call{out, {"dry-run", flag, sitting, "Check the file and list its jobs, but run none"}};
  std::ranges::copy_if(common_options(), std::back_inserter(of_call), [](const OptionSpec& spec) {
    return ((spec.role == sitting || spec.role == output) && spec.name != "out") ||
           spec.name == "deterministic";
  });
  const auto add_for_batches = [&](Verb verb, const char* name, const char* summary, Specs options) {
    table.push_back({verb, name, summary, "BATCH.toml", "A batch file", std::move(options)});
  };
  add_for_batches(Verb::run, "run", "Run many jobs in one pool and one run file", of_call);
  add_for_batches(
      Verb::submit, "submit", "Run a batch on Slurm, requeueing until it is done",
      joined(batch::slurm_options(), {out,
                                      {"deterministic", flag, sitting, "As for run"},
                                      {"dry-run", flag, sitting, "Print the script, and submit nothing"}}));

  const auto add_for_runs = [&](Verb verb, const char* name, const char* summary, Specs options) {
    table.push_back({verb, name, summary, "RUN.h5", "A run file", std::move(options)});
  };
  add_for_runs(Verb::resume, "resume", "Go on with a run, on any threads and ranks",
               joined(options_with({sitting, output}),
                      {{"deterministic", flag, sitting, "Go on only if the run began with it"}}));
  add_for_runs(
      Verb::show, "show", "Print a run's result or progress, also while it is live",
      joined(options_with({output}), {{"job", text, output, "Of a batch: only the job of this name, in full"},
                                      {"get", text, output, "Print only the value of this key"}}));
  add_for_runs(Verb::verify, "verify", "Check a run file's checksums, and its answers",
               {{"json", flag, output, "Print the verdict as one JSON object"}});
  add_for_runs(Verb::report, "report", "Write a run's results and charts as one web page",
               {{"html", output_file, output, "The page (default: RUN.html in the current folder)"}});
  return table;
}

}  // namespace

const std::vector<CommandSpec>& command_table() {
  static const std::vector<CommandSpec> table = make_table();
  return table;
}

std::string overview() {
  std::string text = std::string(program_summary) + "\nUsage: coppice COMMAND FILE [OPTIONS]\n\n";
  const auto list = [&](const std::string& name, const std::string& summary) {
    text += fmt::format("  {:13}{}\n", name, summary);
  };
  for (const auto& [question, commands] : job_topics()) {
    text += question + "\n";
    for (const std::string& name : commands) {
      const JobKind* kind = find_job_kind(name);
      list(name, kind != nullptr ? kind->summary
                                 : std::ranges::find(job_families(), name, &JobFamily::name)->summary);
    }
  }
  text += "\nBatches and run files\n";
  for (const CommandSpec& command : command_table()) {
    if (command.verb != Verb::job) list(command.name, command.summary);
  }
  return text + "\ncoppice COMMAND --help lists modes and options, and --version gives the version.\n";
}

}  // namespace coppice::cli
