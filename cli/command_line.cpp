#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <map>

#include "io/text/words.hpp"
#include "jobs/job_list.hpp"

namespace coppice::cli {
namespace {

using Verb = Command::Verb;

/// The options of all jobs that have one of the roles, for a command that learns its job from a run file.
std::vector<OptionSpec> options_with(std::initializer_list<OptionRole> roles) {
  std::vector<OptionSpec> found;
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

class Parser {
 public:
  Parser() {
    app_.set_version_flag("--version", "coppice " COPPICE_VERSION);
    app_.footer("coppice COMMAND --help lists the options of a command.");
    app_.require_subcommand(0, 1);
    app_.allow_extras();
    app_.get_formatter()->column_width(28);
    app_.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app_.get_formatter()->label("REQUIRED", "");
    for (const JobKind& kind : job_kinds()) {
      add({Verb::job, &kind, kind.all_options()}, kind.name, kind.summary, kind.input, kind.input_help)
          ->group("Jobs");
    }
    const auto add_for_runs = [&](Verb verb, std::vector<OptionSpec> options, const char* name,
                                  const char* summary) {
      add({verb, nullptr, std::move(options)}, name, summary, "RUN.h5", "A run file")->group("Runs");
    };
    add_for_runs(Verb::resume, options_with({OptionRole::sitting, OptionRole::output}), "resume",
                 "Go on with a run, on any threads and ranks");
    add_for_runs(Verb::show, options_with({OptionRole::output}), "show",
                 "Print the result or the progress of a run, also while it is live");
    add_for_runs(Verb::verify,
                 {{"json", OptionType::flag, OptionRole::output, "Print the verdict as one JSON object"}},
                 "verify", "Check a run file's checksums, and its answer against its input");
  }

  Command parse(int count, const char* const* arguments) {
    try {
      app_.parse(count, arguments);
    } catch (const CLI::CallForHelp&) {
      return print(app_.help());
    } catch (const CLI::CallForVersion&) {
      return print(app_.version() + "\n");
    } catch (const CLI::ParseError& error) {
      throw io::InputError(error.what() + see_help());
    }
    if (const std::vector<std::string> extras = app_.remaining(true); !extras.empty()) refuse(extras.front());
    if (app_.get_subcommands().empty()) throw io::InputError("a command is needed\n\n" + app_.help());

    const CLI::App* chosen = app_.get_subcommands().front();
    const Entry& entry = entries_.at(chosen->get_name());
    Command command{entry.verb, {}, entry.kind, file_, {}};
    for (const OptionSpec& spec : entry.options) {
      const CLI::Option* option = chosen->get_option("--" + spec.name);
      if (option->count() == 0 || (spec.type == OptionType::flag && !option->as<bool>())) continue;
      for (const std::string& value : option->results()) command.options.set(spec, value);
    }
    if (command.options.flag("json") && command.options.flag("csv"))
      throw io::InputError("give --json or --csv, not both");
    return command;
  }

 private:
  struct Entry {
    Verb verb = Verb::job;
    const JobKind* kind = nullptr;
    std::vector<OptionSpec> options;
  };

  static Command print(std::string text) { return {Verb::print, std::move(text), nullptr, {}, {}}; }

  CLI::App* add(Entry entry, const std::string& name, const std::string& summary, const std::string& file,
                const std::string& file_help) {
    CLI::App* command = app_.add_subcommand(name, summary)->footer("");
    command->add_option(file, file_, file_help)->required()->type_name("");
    for (const OptionSpec& spec : entry.options) {
      if (spec.type == OptionType::flag) {
        command->add_flag("--" + spec.name)->description(spec.help);
      } else {
        command->add_option("--" + spec.name)
            ->description(spec.help)
            ->type_name(placeholder(spec.type))
            ->take_all();
      }
    }
    entries_.emplace(name, std::move(entry));
    return command;
  }

  [[nodiscard]] std::string see_help() const {
    const std::vector<CLI::App*> chosen = app_.get_subcommands();
    return "; see coppice " + (chosen.empty() ? "" : chosen.front()->get_name() + " ") + "--help";
  }

  [[noreturn]] void refuse(const std::string& word) const {
    std::vector<std::string> known;
    const bool has_command = !app_.get_subcommands().empty();
    if (has_command) {
      for (const OptionSpec& spec : entries_.at(app_.get_subcommands().front()->get_name()).options) {
        known.push_back("--" + spec.name);
      }
    } else {
      for (const auto& [name, entry] : entries_) known.push_back(name);
    }
    const std::string nearest = io::suggest(word.substr(0, word.find('=')), known);
    const char* what =
        word.starts_with('-') ? "unknown option " : (has_command ? "unexpected " : "unknown command ");
    throw io::InputError(what + io::quote(word) + (nearest.empty() ? see_help() : nearest));
  }

  CLI::App app_{"Coppice solves discrete problems exactly, on threads and MPI ranks, and can always resume.",
                "coppice"};
  std::map<std::string, Entry> entries_;
  std::string file_;
};

}  // namespace

Command parse_command_line(int count, const char* const* arguments) {
  return Parser().parse(count, arguments);
}

}  // namespace coppice::cli
