#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "io/text/words.hpp"
#include "jobs/batch/slurm.hpp"
#include "jobs/job_list.hpp"

namespace coppice::cli {
namespace {

class Parser {
 public:
  Parser() {
    app_.set_version_flag("--version", "coppice " COPPICE_VERSION);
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
      return print(app_.get_subcommands().empty() ? overview() : app_.help());
    } catch (const CLI::CallForVersion&) {
      return print(app_.version() + "\n");
    } catch (const CLI::ParseError& error) {
      throw io::InputError(error.what() + see_help());
    }
    if (const std::vector<std::string> extras = app_.remaining(true); !extras.empty()) refuse(extras.front());
    if (app_.get_subcommands().empty()) throw io::InputError("a command is needed\n\n" + overview());

    const CLI::App* chosen = innermost();
    if (chosen_command() == nullptr) throw io::InputError("a mode is needed\n\n" + chosen->help("coppice"));
    const CommandSpec& entry = *chosen_command();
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

  CLI::App* family_named(const std::string& name) {
    for (CLI::App* known : app_.get_subcommands([&](CLI::App* app) { return app->get_name() == name; }))
      return known;
    const std::string& summary = std::ranges::find(job_families(), name, &JobFamily::name)->summary;
    return app_.add_subcommand(name, summary)->require_subcommand(0, 1);
  }

  void add(const CommandSpec& entry) {
    const std::size_t blank = entry.name.find(' ');
    CLI::App* parent = blank == std::string::npos ? &app_ : family_named(entry.name.substr(0, blank));
    CLI::App* command = parent->add_subcommand(entry.name.substr(blank + 1), entry.summary)->group("Modes");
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

  [[nodiscard]] const CLI::App* innermost() const {
    const CLI::App* app = &app_;
    while (!app->get_subcommands().empty()) app = app->get_subcommands().front();
    return app;
  }

  /// The words of the command so far, each with a blank after it.
  [[nodiscard]] std::string chosen_words() const {
    std::string words;
    for (const CLI::App* app = innermost(); app != &app_; app = app->get_parent())
      words.insert(0, app->get_name() + " ");
    return words;
  }

  /// Null if there is none, or only a family.
  [[nodiscard]] const CommandSpec* chosen_command() const {
    const std::string words = chosen_words();
    const auto found = std::ranges::find(command_table(), io::trim(words), &CommandSpec::name);
    return found == command_table().end() ? nullptr : &*found;
  }

  [[nodiscard]] std::string see_help() const { return "; see coppice " + chosen_words() + "--help"; }

  [[noreturn]] void refuse(const std::string& word) const {
    std::vector<std::string> known;
    const bool has_command = chosen_command() != nullptr;
    if (has_command) {
      for (const OptionSpec& spec : chosen_command()->options) {
        known.push_back("--" + spec.name);
      }
    } else {
      for (const CLI::App* command : innermost()->get_subcommands({})) known.push_back(command->get_name());
    }
    const std::string nearest = io::suggest(word.substr(0, word.find('=')), known);
    const char* what =
        word.starts_with('-')
            ? "unknown option "
            : (has_command ? "unexpected " : (innermost() == &app_ ? "unknown command " : "unknown mode "));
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
