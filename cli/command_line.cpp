#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "io/text/words.hpp"
#include "jobs/batch/slurm.hpp"

namespace coppice::cli {
namespace {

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
    for (const CommandSpec& command : command_table()) add(command);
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
    const CommandSpec& entry = chosen_command();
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
  static Command print(std::string text) { return {Verb::print, std::move(text), nullptr, {}, {}}; }

  void add(const CommandSpec& entry) {
    CLI::App* command = app_.add_subcommand(entry.name, entry.summary)->footer("")->group(entry.group);
    command->add_option(entry.file, file_, entry.file_help)->required()->type_name("");
    for (const OptionSpec& spec : entry.options) {
      std::string names = "--" + spec.name;
      for (const auto& [theirs, ours] : batch::sbatch_spellings) {
        if (entry.verb == Verb::submit && spec.name == ours) names.append(",--").append(theirs);
      }
      if (spec.type == OptionType::flag) {
        command->add_flag(names)->description(spec.help);
      } else {
        command->add_option(names)->description(spec.help)->type_name(placeholder(spec.type))->take_all();
      }
    }
  }

  [[nodiscard]] const CommandSpec& chosen_command() const {
    return *std::ranges::find(command_table(), app_.get_subcommands().front()->get_name(),
                              &CommandSpec::name);
  }

  [[nodiscard]] std::string see_help() const {
    const std::vector<CLI::App*> chosen = app_.get_subcommands();
    return "; see coppice " + (chosen.empty() ? "" : chosen.front()->get_name() + " ") + "--help";
  }

  [[noreturn]] void refuse(const std::string& word) const {
    std::vector<std::string> known;
    const bool has_command = !app_.get_subcommands().empty();
    if (has_command) {
      for (const OptionSpec& spec : chosen_command().options) {
        known.push_back("--" + spec.name);
      }
    } else {
      for (const CommandSpec& command : command_table()) known.push_back(command.name);
    }
    const std::string nearest = io::suggest(word.substr(0, word.find('=')), known);
    const char* what =
        word.starts_with('-') ? "unknown option " : (has_command ? "unexpected " : "unknown command ");
    throw io::InputError(what + io::quote(word) + (nearest.empty() ? see_help() : nearest));
  }

  CLI::App app_{program_summary, "coppice"};
  std::string file_;
};

}  // namespace

Command parse_command_line(int count, const char* const* arguments) {
  return Parser().parse(count, arguments);
}

}  // namespace coppice::cli
